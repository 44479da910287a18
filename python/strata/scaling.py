"""Scaling by the methods of `strata scale`."""

from collections.abc import Sequence
from ctypes import byref
from typing import overload

import numpy as np

from . import _structures as c
from ._library import call, lib
from .pictures import Picture, PictureLike, Plane, as_image, as_planes, is_plane, plane_shapes

Factor = int | float | str


def _scale_plane(scaling: c.NativeScaling, plane: Plane, depth: int | None, shape: tuple[int, int]) -> Plane:
    source = as_image(plane, depth)
    result = np.zeros(shape, source.arrays[0].dtype)
    call(lib.native_scale, byref(scaling), byref(source), byref(as_image(result, depth)))
    return result


@overload
def scale(picture: Plane, factor: Factor = ..., method: str | Sequence[str] = ..., *, up: bool = ...,
          depth: int = ...) -> Plane: ...


@overload
def scale(picture: Sequence[Plane], factor: Factor = ..., method: str | Sequence[str] = ..., *, up: bool = ...,
          depth: int = ...) -> Picture: ...


def scale(picture: PictureLike, factor: Factor = 2, method: str | Sequence[str] = "merge", *, up: bool = False,
          depth: int = 16) -> Plane | Picture:
    """Scales a plane or a picture down, or up. Sizes round up, and samples are rounded once, at the end.

    Args:
        factor: 1, 2, 4, 8 or "3:2"; or one across and one down, as in "2x4".
        method: Such as "merge", "truncate" or "lanczos"; or one for each step, from the full size down.
        depth: Of uint16 samples, which are clipped to it.
    """
    methods = method if isinstance(method, str) else ",".join(method)
    scaling = c.NativeScaling(("3:2" if factor == 1.5 else str(factor)).encode(), methods.encode(), up)
    source, size = as_image(picture, depth), c.Image()
    call(lib.native_scale, byref(scaling), byref(source), byref(size))
    shapes = plane_shapes(size.width, size.height, source.chroma)
    planes = tuple(_scale_plane(scaling, plane, depth, shape) for plane, shape in zip(as_planes(picture), shapes))
    return planes[0] if is_plane(picture) else planes
