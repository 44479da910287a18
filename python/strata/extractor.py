"""Dropping layers, and reading a stream's header, without decoding."""

import ctypes
from ctypes import POINTER, byref, c_void_p

from . import _structures as c
from ._library import OK, Resource, call, lib
from .decoder import Damage, copy_damage, warn_of
from .errors import Error
from .frames import StreamInfo, copy_info
from .reader import Stream, stream_chunks


class Extractor(Resource):
    """Keeps the lowest layers of a stream of any length, from bytes that are cut anywhere.

    Args:
        layer: The highest to keep; 0 is the base.
        temporal: The highest temporal layer to keep. Each one that is dropped halves the frame rate.
    """

    def __init__(self, *, layer: int | None = None, temporal: int | None = None) -> None:
        super().__init__(lib.strata_parser_destroy)
        if not all(value is None or 0 <= value < c.MAX_LAYERS for value in (layer, temporal)):
            raise Error(f"layer and temporal are from 0 to {c.MAX_LAYERS - 1}")
        self._cut = c.Cut(-1 if layer is None else layer, -1 if temporal is None else temporal)
        self._has_begun = False
        call(lib.strata_parser_create, byref(self._pointer))

    @property
    def info(self) -> StreamInfo | None:
        """Of the stream that is sent. None until its whole header is."""
        with self._held() as parser:
            header = lib.strata_parser_info(parser)
            return copy_info(header.contents) if header else None

    @property
    def damage(self) -> Damage:
        """So far."""
        with self._held() as parser:
            return copy_damage(lib.strata_parser_damage(parser).contents)

    def send(self, data: bytes) -> bytes:
        """Takes the next bytes, and gives those of the smaller stream that are ready."""
        return self._pass_on(memoryview(data).tobytes())

    def finish(self) -> bytes:
        """Ends the stream, and gives the rest."""
        rest = self._pass_on(None)
        if not self._has_begun:
            raise Error("the stream has no sound packet")
        return rest

    def _header(self) -> bytes:
        start = c_void_p()
        call(lib.native_settle_cut, lib.strata_parser_info(self._pointer), byref(self._cut))
        size = lib.strata_parser_header(self._pointer, self._cut.layer + 1, self._cut.temporal + 1, byref(start))
        self._has_begun = True
        return ctypes.string_at(start, size)

    def _pass_on(self, data: bytes | None) -> bytes:
        pieces, pointer = [], POINTER(c.Packet)()
        with self._held() as parser:
            call(lib.strata_parser_send, parser, data, len(data or b""))
            while call(lib.strata_parser_receive, parser, byref(pointer)) == OK:
                if not self._has_begun:
                    pieces.append(self._header())
                packet = pointer.contents
                if packet.end or (packet.layer <= self._cut.layer and packet.temporal_layer <= self._cut.temporal):
                    pieces.append(ctypes.string_at(packet.bytes, packet.size))
        return b"".join(pieces)


def extract(stream: Stream, *, layer: int | None = None, temporal: int | None = None,
            bitrate: float | None = None) -> bytes:
    """Gives a stream with only the lowest layers.

    Args:
        stream: Its bytes, or a file's name.
        layer, temporal: As for `Extractor`.
        bitrate: Of those layers, keep what gives the most samples a second within a mean of so many kbit/s.
    """
    with Extractor(layer=layer, temporal=temporal) as extractor:
        if bitrate is not None:
            stream = b"".join(stream_chunks(stream))
            call(lib.native_lower_cut, stream, len(stream), bitrate, byref(extractor._cut))
        smaller = b"".join(map(extractor.send, stream_chunks(stream))) + extractor.finish()
        warn_of(extractor.damage)
        return smaller


def info(stream: Stream) -> StreamInfo:
    """What the header of a stream says."""
    with Extractor() as extractor:
        for chunk in stream_chunks(stream):
            extractor.send(chunk)
            if header := extractor.info:
                return header
    raise Error("the stream ends before its header does")
