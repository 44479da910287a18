"""Between NumPy's arrays and the library's images."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _structures as c
from .errors import Error

Plane = NDArray[Any]
"""Rows of samples: uint8, or uint16 above 8 bits."""

Picture = tuple[Plane, ...]
"""(y, cb, cr), or (y,) for grey. The shapes tell the chroma format."""

PictureLike = Plane | Sequence[Plane]
"""Where a picture is taken, a lone plane stands for a grey one."""

CHROMA_NAMES = ("400", "420", "422", "444")  # by StrataChroma
_MAX_SAMPLES = 1 << 28


def plane_shapes(width: int, height: int, chroma: int) -> list[tuple[int, int]]:
    """Chroma sizes round up."""
    half_width, half_height = (width + 1) // 2, (height + 1) // 2
    color = {1: (half_height, half_width), 2: (height, half_width), 3: (height, width)}.get(chroma)
    return [(height, width), color, color] if color else [(height, width)]


def copy_array(address: int | None, shape: tuple[int, ...], dtype: DTypeLike, stride: int | None = None) -> Plane:
    """A copy of the library's memory. `stride` is that of the first axis, in bytes."""
    result = np.empty(shape, dtype)
    if address and result.size:
        strides = (stride or result.strides[0], *result.strides[1:])
        memory = (ctypes.c_char * ((shape[0] - 1) * strides[0] + result.strides[0])).from_address(address)
        result[...] = np.ndarray(shape, dtype, memoryview(memory), strides=strides)
    return result


def copy_picture(image: c.Image) -> Picture:
    """Empty if the image has no samples."""
    shapes = plane_shapes(image.width, image.height, image.chroma) if image.plane[0] else []
    dtype = np.uint16 if image.depth > 8 else np.uint8
    return tuple(copy_array(image.plane[i], shape, dtype, image.stride[i]) for i, shape in enumerate(shapes))


def is_plane(picture: PictureLike) -> bool:
    """Whether it is one plane, and not a sequence of them."""
    return isinstance(picture, np.ndarray) and picture.ndim == 2


def as_planes(picture: PictureLike) -> Picture:
    """Refuses what is no picture."""
    if not isinstance(picture, (np.ndarray, Sequence)) or isinstance(picture, (str, bytes)):
        raise Error(f"a picture is a tuple of arrays (y, cb, cr), not {type(picture).__name__}")
    planes = (np.asarray(picture),) if is_plane(picture) else tuple(np.asarray(plane) for plane in picture)
    if len(planes) not in (1, 3) or any(plane.ndim != 2 or not 0 < plane.size <= _MAX_SAMPLES for plane in planes):
        found = getattr(picture, "shape", None) or [plane.shape for plane in planes[:4]]
        raise Error(f"a picture is (y, cb, cr) or y alone, each with rows and columns; this has the shape {found}")
    return planes


def _depth_of(planes: Picture, depth: int | None) -> int:
    kinds = {plane.dtype.newbyteorder("=").name for plane in planes}
    if kinds == {"uint8"}:
        return 8
    if kinds != {"uint16"}:
        raise Error(f"samples are uint8 or uint16, not {' and '.join(sorted(kinds))}; round and convert them")
    if depth is None or not 8 < depth <= 16:
        raise Error("uint16 samples need their depth, from 9 to 16 bits: give depth, or for encoding input_depth")
    largest = max(int(plane.max()) for plane in planes)
    if largest >> depth:
        raise Error(f"a sample is {largest}, which is more than {depth} bits hold")
    return depth


def as_image(picture: PictureLike, depth: int | None) -> c.Image:
    """A view that keeps its arrays alive. `depth` is that of uint16 samples."""
    planes = as_planes(picture)
    height, width = planes[0].shape
    shapes = [plane.shape for plane in planes]
    chroma = next((i for i in range(len(CHROMA_NAMES)) if plane_shapes(width, height, i) == shapes), None)
    if chroma is None:
        raise Error(f"planes of the shapes {shapes} are not 4:2:0, 4:2:2 or 4:4:4; chroma sizes round up")
    image = c.Image(width, height, depth=_depth_of(planes, depth), chroma=chroma)
    image.arrays = [np.require(plane, np.uint16 if image.depth > 8 else np.uint8, ["C", "A"]) for plane in planes]
    for i, plane in enumerate(image.arrays):
        image.plane[i], image.stride[i] = plane.ctypes.data, plane.shape[1] * plane.itemsize
    return image
