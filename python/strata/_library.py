"""The C library that the package carries. ctypes releases the GIL for every call into it."""

import ctypes
import re
import sys
import threading
import warnings
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int, c_int64, c_size_t, c_ssize_t, c_uint, c_void_p
from pathlib import Path
from typing import Any, TypeVar

from . import _structures as c
from .errors import Error, Notice

OK, AGAIN, END = range(3)

lib = ctypes.CDLL(str(Path(__file__).with_name("libstrata-python.so")))

# Each function's result, and then its arguments. `_status` stands for a StrataStatus and a last StrataError.
_status, _any = object(), c_void_p
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "strata_version": (c_char_p,),
    "strata_option_info": (POINTER(c.OptionInfo), c_int),
    "strata_options_create": (_any,),
    "strata_options_set": (_status, _any, c_char_p, c_char_p),
    "strata_options_check": (_status, _any),
    "strata_options_destroy": (None, _any),
    "strata_encoder_create_native": (_status, _any, _any, _any),
    "strata_encoder_set_base": (_status, _any, _any),
    "strata_encoder_info": (POINTER(c.StreamInfo), _any),
    "strata_encoder_send_image": (_status, _any, _any, c_int64),
    "strata_encoder_send_layers": (_status, _any, _any, c_int, c_int64),
    "strata_encoder_control": (_status, _any, c_char_p, c_char_p),
    "strata_encoder_set_qp_map": (_status, _any, _any, c_ssize_t),
    "strata_encoder_receive": (_status, _any, _any),
    "strata_encoder_take_bytes": (c_size_t, _any, _any),
    "strata_encoder_destroy": (None, _any),
    "strata_decoder_create_native": (_status, _any, _any),
    "strata_decoder_set_base": (_status, _any, _any),
    "strata_decoder_overlap_frames": (_status, _any, c_bool),
    "strata_decoder_send": (_status, _any, c_char_p, c_size_t),
    "strata_decoder_receive": (_status, _any, _any),
    "strata_decoder_info": (POINTER(c.StreamInfo), _any),
    "strata_decoder_damage": (POINTER(c.Damage), _any),
    "strata_decoder_destroy": (None, _any),
    "strata_frame_number": (c_int64, _any),
    "strata_frame_temporal_layer": (c_int, _any),
    "strata_frame_layer_count": (c_int, _any),
    "strata_frame_layer": (POINTER(c.LayerFrame), _any, c_int),
    "strata_parser_create": (_status, _any),
    "strata_parser_send": (_status, _any, c_char_p, c_size_t),
    "strata_parser_receive": (_status, _any, _any),
    "strata_parser_info": (POINTER(c.StreamInfo), _any),
    "strata_parser_damage": (POINTER(c.Damage), _any),
    "strata_parser_header": (c_size_t, _any, c_int, c_int, _any),
    "strata_parser_destroy": (None, _any),
    "strata_base_put_unit": (_status, _any, c_int64, c_char_p, c_size_t, c_uint),
    "strata_base_put_picture": (_status, _any, c_int64, _any),
    "strata_route_name": (c_char_p, c_int),
    "strata_dct_create": (_status, c_int, c_int, _any),
    "strata_dct_destroy": (None, _any),
    "strata_dct_take_counts": (c.DctCounts, _any),
    "strata_dct_skip_zeros": (None, _any, c_bool),
    **{f"strata_dct_{way}": (c_int, _any, _any, c_int, _any) for way in ("forward", "inverse", "merge", "split")},
    **{f"strata_dct_{way}_2d": (c_int, _any, _any, c_int, c_int, _any)
       for way in ("forward", "inverse", "merge", "split")},
    "native_reader_open": (_status, c_char_p, c_char_p, c.NoticeTaker, _any),
    "native_reader_video": (POINTER(c.Video), _any),
    "native_reader_next": (_status, _any, _any, _any, _any),
    "native_reader_close": (None, _any),
    "native_input_open": (_status, c_char_p, _any),
    "native_input_next": (_status, _any, _any, _any),
    "native_input_close": (None, _any),
    "native_settle_cut": (_status, _any, _any),
    "native_lower_cut": (_status, c_char_p, c_size_t, c_double, _any),
    "native_attach_base": (_status, _any, c_char_p),
    "native_decoder_create": (_status, _any, _any),
    "native_control_open": (_status, c_char_p, _any),
    "native_control_apply": (_status, _any, c_int64, _any),
    "native_control_close": (None, _any),
    "native_parse_rate": (c_bool, c_char_p, _any),
    "native_scale": (_status, _any, _any, _any),
    "native_measure": (_status, c_char_p, _any, _any, _any),
    "native_bd_compare": (_status, _any, _any, c_bool, _any),
}
for _name, (_result, *_arguments) in _PROTOTYPES.items():
    getattr(lib, _name).restype = c_int if _result is _status else _result
    getattr(lib, _name).argtypes = _arguments + [_any] if _result is _status else _arguments


def text(value: bytes | None) -> str:
    """Of a C string; empty for NULL."""
    return (value or b"").decode(errors="replace")


def in_python_terms(message: bytes) -> str:
    """The library names an option as a flag, such as --max-block."""
    return re.sub(r"(?<![^\s(])--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), text(message))


def call(function: Any, *arguments: object) -> int:
    """Calls a function whose last argument is a StrataError. Gives OK, AGAIN or END, or raises."""
    error = c.Error()
    status: int = function(*arguments, byref(error))
    if status < 0:
        raise Error(in_python_terms(error.message))
    return status


def notify(message: str, category: type[Notice] = Notice) -> None:
    """Warns, at the line of the caller's own code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def version() -> str:
    """Of the library, such as "1.0.0"."""
    return text(lib.strata_version())


Self = TypeVar("Self", bound="Resource")


class Resource:
    """Owns an object of the library until `close`, the end of a `with`, or its own end."""

    def __init__(self, destroy: Any) -> None:
        self._pointer = c_void_p()
        self._lock = threading.Lock()
        self._destroy = weakref.finalize(self, destroy, self._pointer)
        self._destroy.atexit = False  # a daemon thread may still be in the library

    @contextmanager
    def _held(self) -> Iterator[c_void_p]:
        """The object serves one call at a time, and without the GIL nothing else sees to that."""
        if not self._lock.acquire(blocking=False):
            raise Error(f"this {type(self).__name__} is in use, by another thread or by the call that led here")
        try:
            if not self._destroy.alive:
                raise Error(f"this {type(self).__name__} is closed")
            yield self._pointer
        finally:
            self._lock.release()

    def close(self) -> None:
        """Frees its memory and threads now. The arrays that it gave stay valid."""
        if self._destroy.alive:
            with self._held():
                self._destroy()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")
