"""A base layer from your own codec, with Strata's layers above it."""

import ctypes
from collections.abc import Callable, Iterable
from ctypes import byref
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _structures as c
from ._library import OK, call, lib, text
from .errors import Error
from .pictures import CHROMA_NAMES, Picture, PictureLike, as_image, copy_picture

_FAILED = -2  # STRATA_ERROR_INPUT
_KEY, _DISPOSABLE = 1, 2  # StrataUnitFlag


@dataclass(frozen=True)
class BaseSetup:
    """The base layer's format. `gop` and `options`, which is `base_options`, are empty in a decoder."""

    width: int
    height: int
    fps: Fraction
    depth: int
    chroma: str
    gop: str
    options: str


@dataclass(frozen=True, eq=False)
class BaseSource:
    """A picture to be coded.

    Attributes:
        frame: Its number in the source.
        key: Decoding must be able to start here.
        qp: Asked for, on the H.264 scale. `qp_offset` is what Strata would add for this frame.
        bitrate: Asked for in place of a QP, in bit/s; else 0.
    """

    planes: Picture = field(repr=False)
    frame: int
    key: bool
    qp: int
    qp_offset: int
    bitrate: int


@dataclass(frozen=True)
class Unit:
    """The bytes of one coded picture. It is `disposable` if no other picture refers to it."""

    frame: int
    data: bytes = field(repr=False)
    key: bool = False
    disposable: bool = False


class BaseCodec:
    """Derive from it, write `encode` and `decode`, and pass an instance as `base` to the encoder and the decoder.

    The encoder calls `decode` on each unit too, and builds on that picture. So decoding must give the same picture
    every time; the stream has a checksum of it. A codec that holds pictures back, as for B frames, writes
    `encode_delayed` and `decode_delayed` instead. An exception in any of them ends the call that it ran in.
    """

    name = "python"
    """What the stream records; a decoder refuses a codec of another name."""

    setup: BaseSetup
    """Set before `open`."""

    def open(self) -> None:
        """Called once for each stream, before any picture."""

    def encode(self, source: BaseSource) -> bytes:
        """Codes one picture."""
        raise NotImplementedError(f"{type(self).__name__} has no encode")

    def decode(self, data: bytes) -> PictureLike:
        """Gives the picture of what `encode` returned."""
        raise NotImplementedError(f"{type(self).__name__} has no decode")

    def encode_delayed(self, source: BaseSource | None) -> Iterable[Unit]:
        """Takes the next picture, or None at the end. Gives the units that are ready, in decoding order."""
        return [Unit(source.frame, self.encode(source), source.key)] if source else []

    def decode_delayed(self, unit: Unit | None) -> Iterable[tuple[int, PictureLike]]:
        """Takes the next unit, or None at the end. Gives the (frame, picture) that are ready, in display order."""
        return [(unit.frame, self.decode(unit.data))] if unit else []


class BaseBridge:
    """A `BaseCodec` as the library's callbacks. No exception can pass through C, so it waits here."""

    def __init__(self, codec: BaseCodec, decoding: bool) -> None:
        self._codec, self._decoding = codec, decoding
        self._exceptions: list[BaseException] = []
        self.callbacks = c.BaseCodec(
            None, c.OpenBase(self._guarded(self._open)), c.EncodeBase(self._guarded(self._encode)),
            c.DecodeBase(self._guarded(self._decode)))

    def call(self, function: Any, *arguments: object) -> int:
        """Calls the library, and raises what a callback raised."""
        try:
            return call(function, *arguments)
        except Error:
            if not self._exceptions:
                raise
        raise self._exceptions.pop()

    def _guarded(self, callback: Callable[..., None]) -> Callable[..., int]:
        def guarded(_context: object, *arguments: Any) -> int:
            try:
                callback(*arguments[:-1])
                return OK
            except BaseException as exception:
                self._exceptions.append(exception)
                arguments[-1].contents.message = b"the base codec has failed"
                return _FAILED
        return guarded

    def _open(self, pointer: Any) -> None:
        setup, name = pointer.contents, self._codec.name.encode()
        if self._decoding and setup.codec != name:
            raise Error(f"the stream's base is '{text(setup.codec)}', not '{self._codec.name}'")
        if len(name) >= c.BASE_NAME_SIZE:
            raise Error(f"a base codec's name has at most {c.BASE_NAME_SIZE - 1} letters")
        setup.codec, form = name, setup.video.format
        self._codec.setup = BaseSetup(
            form.width, form.height, Fraction(form.rate_num, form.rate_den * setup.frame_step), setup.video.depth,
            CHROMA_NAMES[setup.video.chroma], text(setup.gop), text(setup.options))
        self._codec.open()

    def _put_pictures(self, unit: Unit | None, sink: int) -> None:
        for frame, picture in self._codec.decode_delayed(unit):
            call(lib.strata_base_put_picture, sink, frame, byref(as_image(picture, self._codec.setup.depth)))

    def _encode(self, pointer: Any, sink: int) -> None:
        given = pointer.contents if pointer else None
        source = given and BaseSource(
            copy_picture(given.image), given.frame, given.key, given.qp, given.qp_offset, given.bitrate)
        for unit in self._codec.encode_delayed(source):
            data = memoryview(unit.data).tobytes()
            call(lib.strata_base_put_unit, sink, unit.frame, data, len(data),
                 _KEY * unit.key | _DISPOSABLE * unit.disposable)
            self._put_pictures(Unit(unit.frame, data), sink)
        if not source:
            self._put_pictures(None, sink)

    def _decode(self, frame: int, start: int | None, size: int, sink: int) -> None:
        self._put_pictures(Unit(frame, ctypes.string_at(start, size)) if start else None, sink)
