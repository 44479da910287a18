"""The structures of include/strata/ and python/native/native.h, under their names less "Strata".

A test holds every offset to the headers. Those that only the library allocates may stop short of their end.
"""

from ctypes import (
    CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_int, c_int64, c_size_t, c_ssize_t, c_uint16,
    c_uint32, c_uint64, c_void_p,
)
from typing import Any

MAX_LAYERS = 8
BASE_NAME_SIZE = 32


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    """Reads as C does: a type, and then its members."""
    return [(name, kind) for kind, names in groups for name in names.split()]


class Error(Structure):
    _fields_ = _fields((c_int, "status"), (c_char * 512, "message"))


class Picture(Structure):
    _fields_ = _fields((c_int, "width height"), (c_void_p * 3, "plane"), (c_ssize_t * 3, "stride"))


class Image(Structure):
    _fields_ = _fields(
        (c_int, "width height"), (c_void_p * 3, "plane"), (c_ssize_t * 3, "stride"), (c_int, "depth chroma"))


class Format(Structure):
    _fields_ = _fields(
        (c_int, "width height"), (c_uint32, "rate_num rate_den aspect_num aspect_den"),
        (c_int, "siting range matrix interlace"))


class Video(Structure):
    _fields_ = _fields(
        (Format, "format"), (c_int, "depth chroma primaries transfer matrix"), (c_uint32 * 12, "mastering"),
        (c_int, "rotation"), (c_bool, "mirrored upright"), (c_uint32, "tick_num tick_den"), (c_int * 16, "reserved"))


class LayerInfo(Structure):
    _fields_ = _fields((c_int, "width height"), (c_char_p, "method transform"))


class StreamInfo(Structure):
    _fields_ = _fields(
        (c_int, "version"), (Format, "format"), (c_int, "layer_count spatial_layers temporal_layers frame_step"),
        (c_char_p, "gop inter_layer"), (c_bool, "independent_packets"), (LayerInfo * MAX_LAYERS, "layer"),
        (c_char_p * MAX_LAYERS, "upsampler"), (c_char_p * 9, "predictors"), (Video, "video"),
        (c_char_p * MAX_LAYERS, "ratio"), (c_int * MAX_LAYERS, "layer_frame_step"), (c_bool, "checksums"),
        (c_char_p * 33, "tools"), (c_char * BASE_NAME_SIZE, "base_codec base_encoder"))


class Vector(Structure):
    _fields_ = _fields((c_double, "x y"), (c_int64, "frame"))


class Block(Structure):
    _fields_ = _fields(
        (c_int, "x y width height mode"), (c_bool, "skipped base_motion"), (c_uint16, "tools"),
        (c_int, "vector_count"), (Vector * 2, "vector"), (c_int, "qp"),
        (c_double, "mode_bits motion_bits coefficient_bits"))


class TransformBlock(Structure):
    _fields_ = _fields((c_int, "plane x y side across down"), (c_double, "step bias"),
                       (c_size_t, "first_level"))


class LayerFrame(Structure):
    _fields_ = _fields(
        (Picture, "picture"), (c_char, "type"), (c_int, "qp"), (c_size_t, "bytes"), (c_bool, "concealed"),
        (Picture, "original prediction"), (c_void_p, "blocks"), (c_size_t, "block_count"),
        (c_void_p, "transform_sizes"), (c_ssize_t, "transform_stride"), (c_void_p, "syntax"),
        (c_size_t, "syntax_count"), (Image, "image original_image prediction_image"), (c_bool, "repeated"),
        (c_int, "check"), (c_void_p, "residuals"), (c_bool, "left_out"), (c_void_p, "transforms"),
        (c_size_t, "transform_count"), (c_void_p, "levels"))


class OptionInfo(Structure):
    _fields_ = _fields((c_char_p, "name argument help group"))


class DecoderSettings(Structure):
    _fields_ = _fields((c_int, "layer_count threads cpu conceal"), (c_bool, "analyze"), (c_int * 8, "reserved"))


class Damage(Structure):
    _fields_ = _fields(
        (c_uint64, "skipped_bytes concealed_frames"), (c_bool, "cut_short"),
        (c_uint64, "next_stream_offset next_stream_bytes mismatched_frames"))


class Packet(Structure):
    _fields_ = _fields(
        (c_void_p, "bytes"), (c_size_t, "size"), (c_uint64, "offset"), (c_int64, "frame"),
        (c_int, "layer temporal_layer"), (c_bool, "key end"))


class DctCounts(Structure):
    _fields_ = _fields((c_uint64, "multiplications additions scalings"))


class BaseSetup(Structure):
    _fields_ = _fields(
        (c_char * BASE_NAME_SIZE, "codec encoder"), (c_bool, "precoded"), (Video, "video"), (c_int, "frame_step cpu"),
        (c_char_p, "gop preset tune options"), (c_int, "qp"), (c_int64, "bitrate"))


class BaseSource(Structure):
    _fields_ = _fields(
        (Image, "image"), (c_int64, "frame"), (c_bool, "key"), (c_int, "qp"), (c_int64, "bitrate"),
        (c_int, "qp_offset"))


OpenBase = CFUNCTYPE(c_int, c_void_p, POINTER(BaseSetup), POINTER(Error))
EncodeBase = CFUNCTYPE(c_int, c_void_p, POINTER(BaseSource), c_void_p, POINTER(Error))
DecodeBase = CFUNCTYPE(c_int, c_void_p, c_int64, c_void_p, c_size_t, c_void_p, POINTER(Error))
NoticeTaker = CFUNCTYPE(None, c_void_p, c_char_p)


class BaseCodec(Structure):
    _fields_ = _fields(
        (c_void_p, "context"), (OpenBase, "open"), (EncodeBase, "encode"), (DecodeBase, "decode"), (c_void_p, "close"))


class Cut(Structure):
    _fields_ = _fields((c_int, "layer temporal"))


class NativeScaling(Structure):
    _fields_ = _fields((c_char_p, "factor method"), (c_bool, "up"))


class RateCurve(Structure):
    _fields_ = _fields((c_char_p, "name"), (c_void_p, "item"), (c_int, "count"))


class BdResult(Structure):
    _fields_ = _fields((c_double, "rate quality low high overlap"), (c_bool, "swings"), (c_double, "piecewise_rate"))
