"""Decoding, of bytes as they come or of a whole stream."""

from collections.abc import Iterator
from ctypes import byref, c_void_p
from dataclasses import dataclass, fields
from typing import Any

from . import _structures as c
from ._library import OK, Resource, call, lib, notify
from .base import BaseBridge, BaseCodec
from .errors import DamageWarning, Error
from .frames import Frame, StreamInfo, copy_frame, copy_info
from .reader import Stream, stream_chunks


@dataclass(frozen=True)
class Damage:
    """What was wrong with a stream so far. It is false if nothing was.

    Attributes:
        skipped_bytes: They belonged to no sound packet.
        mismatched_frames: They are not the pictures that their checksums were made of.
        next_stream_offset: Unless it is 0, a stream with another header follows from there, and was not read.
    """

    skipped_bytes: int
    concealed_frames: int
    mismatched_frames: int
    cut_short: bool
    next_stream_offset: int

    def __bool__(self) -> bool:
        return any(vars(self).values())


def copy_damage(damage: c.Damage) -> Damage:
    """Of the library's own."""
    return Damage(*(getattr(damage, each.name) for each in fields(Damage)))


def warn_of(damage: Damage) -> None:
    """Does nothing if there is none."""
    if damage:
        found = ", ".join(f"{name}={value}" for name, value in vars(damage).items() if value)
        notify(f"the stream is not whole: {found}", DamageWarning)


def _choice(name: str, value: str, choices: tuple[str, ...]) -> int:
    if value not in choices:
        raise Error(f"{name} takes one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)


class Decoder(Resource):
    """Decodes a stream of any length from bytes that are cut anywhere. What is lost or damaged is concealed.

        with strata.Decoder() as decoder:
            for data in pieces:
                for frame in decoder.send(data):
                    show(frame)
            for frame in decoder.finish():
                show(frame)

    Args:
        layer: Decode only up to this one; 0 is the base.
        analyze: Give each layer its `analysis`: blocks, vectors and coefficients.
        base: The codec of the base layer, if the stream was made with your own.
        conceal: "layers", "upscale" or "repeat", as for the command.
        threads: 0 is one for each processor.
        cpu: "c" turns the vector kernels off.
    """

    def __init__(self, *, layer: int | None = None, analyze: bool = False, base: BaseCodec | None = None,
                 conceal: str = "layers", threads: int = 0, cpu: str = "auto") -> None:
        super().__init__(lib.strata_decoder_destroy)
        if not (layer is None or 0 <= layer < c.MAX_LAYERS) or not 0 <= threads <= 1024:
            raise Error(f"layer is from 0 to {c.MAX_LAYERS - 1}, and threads from 0 to 1024")
        self._layer = layer
        settings = c.DecoderSettings(
            0 if layer is None else layer + 1, threads, _choice("cpu", cpu, ("auto", "c")),
            _choice("conceal", conceal, ("layers", "upscale", "repeat")), analyze)
        self._bridge = BaseBridge(base, decoding=True) if base else None
        self._call = self._bridge.call if self._bridge else call
        create = lib.strata_decoder_create_native if base else lib.native_decoder_create
        call(create, byref(settings), byref(self._pointer))
        if self._bridge:
            self._call(lib.strata_decoder_set_base, self._pointer, byref(self._bridge.callbacks))

    @property
    def info(self) -> StreamInfo | None:
        """None until the whole header is sent."""
        with self._held() as decoder:
            info = lib.strata_decoder_info(decoder)
            return copy_info(info.contents) if info else None

    @property
    def damage(self) -> Damage:
        """So far."""
        with self._held() as decoder:
            return copy_damage(lib.strata_decoder_damage(decoder).contents)

    def send(self, data: bytes) -> Iterator[Frame]:
        """Takes the next bytes, and gives the frames that are ready, in display order."""
        with self._held() as decoder:
            self._call(lib.strata_decoder_send, decoder, memoryview(data).tobytes(), memoryview(data).nbytes)
        return self._frames()

    def finish(self) -> Iterator[Frame]:
        """Ends the stream, and gives the rest of its frames."""
        with self._held() as decoder:
            self._call(lib.strata_decoder_send, decoder, None, 0)
        return self._frames()

    def _frames(self) -> Iterator[Frame]:
        frame = c_void_p()
        while True:
            with self._held() as decoder:
                if self._call(lib.strata_decoder_receive, decoder, byref(frame)) != OK:
                    return
                copy = copy_frame(frame)
            if self._layer is not None and self._layer >= len(copy.layers):
                raise Error(f"there is no layer {self._layer}: the stream's highest is {len(copy.layers) - 1}")
            yield copy


def decode(stream: Stream, **options: Any) -> Iterator[Frame]:
    """Gives the frames of a stream, one at a time. After the last it warns of any damage.

    Args:
        stream: Its bytes, or a file's name.
        options: As for `Decoder`.
    """
    def frames(decoder: Decoder, chunks: Iterator[bytes]) -> Iterator[Frame]:
        with decoder:
            call(lib.strata_decoder_overlap_frames, decoder._pointer, True)
            for chunk in chunks:
                yield from decoder.send(chunk)
            yield from decoder.finish()
            warn_of(decoder.damage)
    return frames(Decoder(**options), stream_chunks(stream))
