"""Encoding, a picture at a time or a whole clip."""

import ctypes
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from ctypes import byref, c_void_p
from difflib import get_close_matches
from itertools import count, repeat
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _structures as c
from ._library import OK, Resource, call, in_python_terms, lib, notify, text
from .base import BaseBridge, BaseCodec
from .errors import Error
from .frames import Frame, StreamInfo, copy_frame, copy_info
from .pictures import CHROMA_NAMES, Picture, PictureLike, as_image, as_planes
from .reader import FileName, Rate, Reader, encode_name, rate_text

Downscaler = Callable[[Picture, tuple[int, int]], PictureLike | None]
"""Takes the picture of the layer above, and the (height, width) of the luma to be made from it."""

Clip = FileName | Iterable[PictureLike]

_READING_OPTIONS = ("frames", "seek", "size", "fps", "pixel_format")
_MACROBLOCK = 16


def options() -> dict[str, str]:
    """The name of each encoder option, with its values and its meaning, as `strata encode --help` has them."""
    found = {}
    for index in count():
        if not (row := lib.strata_option_info(index)):
            break
        found[text(row[0].name).replace("-", "_")] = f"{text(row[0].argument)}: {in_python_terms(row[0].help)}"
    return found


def _spell(name: str, value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "on" if value else "off"
    if isinstance(value, (list, tuple, np.ndarray)):
        return ",".join(_spell(name, item) for item in value)
    if isinstance(value, (float, np.floating)):
        return "3:2" if name == "ratio" and value == 1.5 else f"{value:.3f}".rstrip("0").rstrip(".")
    return str(value)


def _flag(name: str, value: object) -> tuple[bytes, bytes]:
    return name.replace("_", "-").encode(), _spell(name, value).encode()


class _Options(Resource):
    def __init__(self, values: dict[str, Any]) -> None:
        super().__init__(lib.strata_options_destroy)
        self._pointer.value = lib.strata_options_create()
        known = options()
        for name, value in values.items():
            if name not in known:
                near = get_close_matches(name, known, 1)
                raise Error(f"unknown option {name}; " + (f"did you mean {near[0]}?" if near else "see options()"))
            if value is not None:
                call(lib.strata_options_set, self._pointer, *_flag(name, value))
        call(lib.strata_options_check, self._pointer)


def _describe(image: c.Image | c.Video) -> str:
    return f"{image.depth}-bit {':'.join(CHROMA_NAMES[image.chroma])}"


class Encoder(Resource):
    """Codes a clip of any length, a picture at a time. The first one sets the size and the format.

        with strata.Encoder(fps=30, qp=27) as encoder, open("clip.stv", "wb") as file:
            for picture in pictures:
                file.write(encoder.send(picture))
            file.write(encoder.finish())

    Args:
        fps: Frames a second, such as 25, 29.97 or Fraction(30000, 1001).
        input_depth: Of uint16 samples. The default is the option `depth`.
        base: Your own codec for the base layer, or the name of a standard one.
        base_stream: A file with a base layer that someone else has coded.
        layer_source: Makes each lower layer's picture, in place of `method`.
        recon: Is called with each frame as a decoder will give it, and with its layers' originals.
        options: Those of `strata encode`, with _ for -; `options()` lists them. A list is the values of the
            layers, and a bool is on or off. As there, the stream is 8-bit 4:2:0 unless `depth` and `chroma` are set.
    """

    def __init__(self, *, fps: Rate = 30, input_depth: int | None = None, base: BaseCodec | str | None = None,
                 base_stream: FileName | None = None, layer_source: Downscaler | None = None,
                 recon: Callable[[Frame], object] | None = None, **options: Any) -> None:
        super().__init__(lib.strata_encoder_destroy)
        if base and base_stream:
            raise Error("base and base_stream exclude each other")
        self._base_stream = None if base_stream is None else encode_name(base_stream)
        self._changes: list[Callable[[], object]] = []
        self._options = _Options({**options, "base": None if isinstance(base, BaseCodec) else base})
        self._bridge = BaseBridge(base, decoding=False) if isinstance(base, BaseCodec) else None
        self._call = self._bridge.call if self._bridge else call
        self._downscaler, self._recon = layer_source, recon
        depth = str(options.get("depth"))
        self._input_depth = input_depth or (int(depth) if depth.isdigit() else None)
        self._chose_format = {name for name in ("depth", "chroma") if options.get(name) is not None}
        self._video = c.Video()
        if not lib.native_parse_rate(rate_text(fps).encode(), byref(self._video.format)):
            raise Error(f"fps takes a rate such as 25, 29.97 or 30000/1001, not {fps!r}")

    @property
    def info(self) -> StreamInfo | None:
        """None until the first picture is sent."""
        with self._held() as encoder:
            return copy_info(lib.strata_encoder_info(encoder).contents) if encoder else None

    def send(self, picture: PictureLike, lower: Sequence[PictureLike | None] = ()) -> bytes:
        """Takes the next picture, and gives the bytes of the stream that are ready.

        Args:
            lower: Your own pictures for the lower layers, base first. Any that is None or missing is made as usual.
        """
        return self._send_at(picture, lower, 0)

    def finish(self) -> bytes:
        """Ends the clip, and gives the rest of the stream."""
        return self._finish_at(0)

    def control(self, **changes: Any) -> None:
        """Changes the coding from the next picture on; `send` raises if one is refused.

        There are qp, bitrate and buffer; key_frame=True and switch_point=True; refresh, layer_off and layer_on,
        which take layers; and roi="WxH+X+Y:OFFSET".
        """
        flags = [_flag(name, value) for name, value in changes.items()]
        self._changes.append(lambda: [call(lib.strata_encoder_control, self._pointer, *flag) for flag in flags])

    def set_qp_map(self, offsets: ArrayLike | None) -> None:
        """From the next picture on, adds an offset to the QP of each 16x16 block of the full size; None ends that."""
        values = None if offsets is None else np.clip(np.rint(offsets), -127, 127).astype(np.int8, order="C")
        self._changes.append(lambda: self._put_qp_map(values))

    def _put_qp_map(self, offsets: Any) -> None:
        form = lib.strata_encoder_info(self._pointer).contents.format
        shape = (-(-form.height // _MACROBLOCK), -(-form.width // _MACROBLOCK))
        if offsets is not None and offsets.shape != shape:
            raise Error(f"the QP map of these pictures has the shape {shape}, not {offsets.shape}")
        call(lib.strata_encoder_set_qp_map, self._pointer, None if offsets is None else offsets.ctypes.data, shape[1])

    def _open(self, video: c.Video) -> c.Video:
        """Gives the format that is coded."""
        call(lib.strata_encoder_create_native, byref(video), self._options._pointer, byref(self._pointer))
        if self._bridge:
            self._call(lib.strata_encoder_set_base, self._pointer, byref(self._bridge.callbacks))
        else:
            call(lib.native_attach_base, self._pointer, self._base_stream)
        return c.Video.from_buffer_copy(lib.strata_encoder_info(self._pointer).contents.video)

    def _open_for(self, image: c.Image) -> None:
        video = self._video
        video.format.width, video.format.height = image.width, image.height
        video.depth, video.chroma = image.depth, image.chroma
        coded = self._open(video)
        if any(getattr(coded, name) != getattr(video, name) for name in {"depth", "chroma"} - self._chose_format):
            notify(f"converting {_describe(video)} to {_describe(coded)}; "
                   'depth="source" and chroma="source" keep the format')

    def _lower_pictures(self, picture: PictureLike, given: Sequence[PictureLike | None]) -> list[PictureLike | None]:
        info = lib.strata_encoder_info(self._pointer).contents
        if len(given) >= info.spatial_layers:
            raise Error(f"{len(given)} lower pictures are too many for {info.spatial_layers} spatial layers")
        lower = [*given] + [None] * (info.spatial_layers - 1 - len(given))
        above: PictureLike | None = picture
        for layer in reversed(range(len(lower))):
            if self._downscaler and lower[layer] is None and above is not None:
                lower[layer] = self._downscaler(as_planes(above), (info.layer[layer].height, info.layer[layer].width))
            above = lower[layer]
        return lower

    def _send_at(self, picture: PictureLike, lower: Sequence[PictureLike | None], time: int) -> bytes:
        image = as_image(picture, self._input_depth)
        with self._held() as encoder:
            if not encoder:
                self._open_for(image)
            while self._changes:
                self._changes.pop(0)()
            images = [None if each is None else as_image(each, self._input_depth)
                      for each in self._lower_pictures(picture, lower)] + [image]
            addresses = (c_void_p * len(images))(*(c_void_p(ctypes.addressof(each) if each else 0) for each in images))
            self._call(lib.strata_encoder_send_layers, encoder, addresses, len(images), time)
            return self._drain()

    def _finish_at(self, time: int) -> bytes:
        with self._held() as encoder:
            if not encoder:
                raise Error("the clip has no frames")
            self._call(lib.strata_encoder_send_image, encoder, None, time)
            return self._drain()

    def _drain(self) -> bytes:
        frame, start = c_void_p(), c_void_p()
        while self._call(lib.strata_encoder_receive, self._pointer, byref(frame)) == OK:
            if self._recon:
                self._recon(copy_frame(frame))
        size = lib.strata_encoder_take_bytes(self._pointer, byref(start))
        return ctypes.string_at(start, size)

    def _open_like(self, reader: Reader) -> c.Video:
        """The stream gets the file's tags. Gives the format that is coded, to which readers convert in one step."""
        with self._held():
            coded = self._open(reader._video)
        self._input_depth = coded.depth
        return coded


class _ControlFile(Resource):
    def __init__(self, file: FileName) -> None:
        super().__init__(lib.native_control_close)
        call(lib.native_control_open, encode_name(file), byref(self._pointer))

    def apply(self, frame: int, encoder: Encoder) -> None:
        encoder._changes.append(lambda: call(lib.native_control_apply, self._pointer, frame, encoder._pointer))


def _pictures_as(reader: Reader, coded: c.Video | None) -> Iterator[Picture]:
    while picture := reader._next_as(coded or reader._video):
        yield picture


def _lower_clips(clips: FileName | Sequence[Clip | None] | None, coded: c.Video | None, seek: int,
                 files: ExitStack) -> Iterator[Sequence[PictureLike | None]]:
    """For each frame, the pictures of the lower layers."""
    layers: list[Iterator[Any]] = []
    for clip in [clips] if isinstance(clips, (str, os.PathLike)) else clips or []:
        if isinstance(clip, (str, os.PathLike)):
            clip = _pictures_as(files.enter_context(Reader(clip, seek=seek)), coded)
        pictures: Iterable[PictureLike | None] = repeat(None) if clip is None else clip
        layers.append(iter(pictures))
    yield from zip(*layers) if layers else repeat(())
    raise Error("a clip of layer_source has fewer frames than the source")


def encode(frames: Clip, /, *, layer_source: Downscaler | Sequence[Clip | None] | FileName | None = None,
           control: Mapping[int, Mapping[str, Any]] | FileName | None = None, **options: Any) -> bytes:
    """Codes a whole clip, and gives the stream.

    Args:
        frames: Pictures, each (y, cb, cr); a `Reader`; or a file's name, which `Reader`'s options may go with.
        layer_source: As for `Encoder`; or a clip for each lower layer, base first.
        control: For the numbers of some frames, what `Encoder.control` is to change there; or a CSV file,
            as for the command.
        options: As for `Encoder`.
    """
    seek = options.get("seek", 0)
    options.setdefault("overlap_frames", True)
    downscaler, clips = (layer_source, None) if callable(layer_source) else (None, layer_source)
    with ExitStack() as files:
        if isinstance(frames, (str, os.PathLike)):
            reading = {name: options.pop(name) for name in _READING_OPTIONS if name in options}
            frames = files.enter_context(Reader(frames, **reading))
        reader = frames if isinstance(frames, Reader) and "fps" not in options else None
        encoder = files.enter_context(Encoder(layer_source=downscaler, **options))
        coded = encoder._open_like(reader) if reader else None
        lower = _lower_clips(clips, coded, seek, files)
        changes = files.enter_context(_ControlFile(control)) if isinstance(control, (str, os.PathLike)) else control
        pieces = []
        for number, picture in enumerate(_pictures_as(reader, coded) if reader else frames):
            if isinstance(changes, _ControlFile):
                changes.apply(number, encoder)
            elif changes:
                encoder.control(**changes.get(number, {}))
            pieces.append(encoder._send_at(picture, next(lower), reader._time.value if reader else 0))
        pieces.append(encoder._finish_at(reader._time.value if reader else 0))
    return b"".join(pieces)
