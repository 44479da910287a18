"""Clips and streams from files, as the commands read them."""

import ctypes
import os
from collections.abc import Iterable, Iterator
from ctypes import POINTER, byref, c_int64, c_size_t, c_void_p
from fractions import Fraction
from typing import Any

from . import _structures as c
from ._library import END, Resource, call, in_python_terms, lib, notify
from .errors import Error
from .pictures import CHROMA_NAMES, Picture, copy_picture

FileName = str | os.PathLike[str]
Rate = int | float | str | Fraction
Stream = bytes | bytearray | memoryview | FileName | Iterable[bytes]
"""Whole, or a file's name, or in pieces."""

_CHUNK = 1 << 16


def encode_name(name: FileName) -> bytes:
    """For the library."""
    encoded = os.fsencode(name)
    if b"\0" in encoded:
        raise Error("a file's name cannot hold a zero byte")
    return encoded


def rate_text(fps: Rate) -> str:
    """As the flag --fps takes it."""
    return f"{fps:.3f}" if isinstance(fps, float) else str(fps)


class Reader(Resource):
    """The pictures of a clip, one at a time, at its own depth and chroma format.

    It takes what `strata encode` does: Y4M, raw YUV, numbered pictures, or anything that FFmpeg reads. RGB becomes
    4:4:4.

    Args:
        frames: At most so many.
        seek: How many to pass over first.
        size: Of raw YUV whose name does not tell: (width, height), or a name such as "cif".
        fps: In place of the file's own.
        pixel_format: Of raw YUV, by FFmpeg's name.

    Attributes:
        width, height, fps, depth, chroma: Of the pictures; `chroma` is such as "420".
    """

    def __init__(self, file: FileName, *, frames: int | None = None, seek: int = 0,
                 size: tuple[int, int] | str | None = None, fps: Rate | None = None,
                 pixel_format: str | None = None) -> None:
        super().__init__(lib.native_reader_close)
        if not 0 <= seek < 1 << 40 or not (frames is None or 0 < frames < 1 << 40):
            raise Error("seek counts frames from 0, and frames from 1")
        keys = {"frames": frames, "seek": seek, "fps": None if fps is None else rate_text(fps),
                "size": size if size is None or isinstance(size, str) else f"{size[0]}x{size[1]}",
                "pixel-format": pixel_format}
        lines = "".join(f"{name}={value}\n" for name, value in keys.items() if value is not None)
        notices: list[bytes] = []
        self._notices, self._take_notice = notices, c.NoticeTaker(lambda _, line: notices.append(line))
        self._call(lib.native_reader_open, encode_name(file), lines.encode(), self._take_notice, byref(self._pointer))

        self._video = c.Video.from_buffer_copy(lib.native_reader_video(self._pointer).contents)
        self._time = c_int64()
        self.width: int = self._video.format.width
        self.height: int = self._video.format.height
        self.fps = Fraction(self._video.format.rate_num, self._video.format.rate_den)
        self.depth: int = self._video.depth
        self.chroma = CHROMA_NAMES[self._video.chroma]

    def _call(self, function: Any, *arguments: object) -> int:
        status = call(function, *arguments)
        while self._notices:
            notify(in_python_terms(self._notices.pop(0)))
        return status

    def _next_as(self, video: c.Video) -> Picture | None:
        """The format is the same in every call."""
        image = POINTER(c.Image)()
        with self._held() as reader:
            status = self._call(lib.native_reader_next, reader, byref(video), byref(image), byref(self._time))
            return None if status == END else copy_picture(image.contents)

    def __iter__(self) -> Iterator[Picture]:
        return self

    def __next__(self) -> Picture:
        picture = self._next_as(self._video)
        if picture is None:
            raise StopIteration
        return picture


def read(file: FileName, **options: Any) -> list[Picture]:
    """All the pictures of a clip. `Reader` has the options, and serves for a long one."""
    with Reader(file, **options) as reader:
        return list(reader)


def _file_chunks(file: FileName) -> Iterator[bytes]:
    source, start, size = c_void_p(), c_void_p(), c_size_t()
    try:
        call(lib.native_input_open, encode_name(file), byref(source))
        while call(lib.native_input_next, source, byref(start), byref(size)) != END and size.value:
            yield ctypes.string_at(start, size.value)
    finally:
        lib.native_input_close(source)


def stream_chunks(stream: Stream) -> Iterator[bytes]:
    """In pieces, so that a long one need not be copied whole."""
    if isinstance(stream, (str, os.PathLike)):
        return _file_chunks(stream)
    if isinstance(stream, (bytes, bytearray, memoryview)):
        whole = memoryview(stream).cast("B")
        return (bytes(whole[start:start + _CHUNK]) for start in range(0, len(whole), _CHUNK))
    return iter(stream)
