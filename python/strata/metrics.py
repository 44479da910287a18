"""The metrics of `strata compare`, and Bjontegaard's deltas as `strata bdrate` has them."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from ctypes import byref, c_double
from itertools import zip_longest

import numpy as np

from . import _structures as c
from ._library import call, lib, notify
from .errors import Error
from .frames import Frame
from .pictures import PictureLike, as_image, as_planes
from .reader import FileName, Reader

Curve = Iterable[Sequence[float]]
"""Four or more (kbps, quality), in any order."""

Clip = FileName | Iterable[PictureLike | Frame]

_SMALL_OVERLAP = 0.5  # BD_SMALL_OVERLAP


def _by_plane(metric: str, reference: PictureLike, test: PictureLike, depth: int | None) -> dict[str, float]:
    """By the ending of its column: y, u, v and yuv."""
    pictures = as_planes(reference), as_planes(test)
    forms = [[(plane.shape, plane.itemsize) for plane in picture] for picture in pictures]
    if forms[0] != forms[1]:
        raise Error(f"the pictures differ in their shapes or bytes a sample: {forms[0]} and {forms[1]}")
    values, value = {}, c_double()
    for letter, *pair in zip("yuv", *pictures):
        call(lib.native_measure, metric.encode(), *(byref(as_image(plane, depth)) for plane in pair), byref(value))
        values[letter] = value.value
    if "v" in values:
        values["yuv"] = (6 * values["y"] + values["u"] + values["v"]) / 8
    return values


def _overall(metric: str, reference: PictureLike, test: PictureLike, depth: int | None) -> float:
    values = _by_plane(metric, reference, test, depth)
    return values.get("yuv", values["y"])


def psnr(reference: PictureLike, test: PictureLike, depth: int | None = None) -> float:
    """In dB, of a plane; of a picture, (6 Y + Cb + Cr) / 8. It is 100 for identical planes.

    Args:
        depth: Of uint16 samples. The peak is 2^depth - 1.
    """
    return _overall("psnr", reference, test, depth)


def ssim(reference: PictureLike, test: PictureLike, depth: int | None = None) -> float:
    """Structural similarity with an 11x11 Gaussian window. The arguments are as for `psnr`."""
    return _overall("ssim", reference, test, depth)


def ms_ssim(reference: PictureLike, test: PictureLike, depth: int | None = None) -> float:
    """Structural similarity over five scales. The arguments are as for `psnr`."""
    return _overall("ms_ssim", reference, test, depth)


def compare(reference: Clip, test: Clip, metrics: Sequence[str] = ("psnr",),
            depth: int | None = None) -> dict[str, float]:
    """The means over the frames of two clips, under the names that studies use: psnr_y, psnr_yuv, ssim_u and so on.

    Args:
        reference, test: Each a file's name, pictures, or frames from `decode`, of which the top layer counts.
        metrics: Any of "psnr", "ssim" and "ms_ssim".
        depth: Of uint16 samples, unless a file or a frame tells it.
    """
    found: dict[str, list[float]] = {}
    with ExitStack() as files:
        clips = [files.enter_context(Reader(clip)) if isinstance(clip, (str, os.PathLike)) else clip
                 for clip in (reference, test)]
        depth = depth or next((clip.depth for clip in clips if isinstance(clip, Reader)), None)
        for number, pair in enumerate(zip_longest(*clips)):
            if pair[0] is None or pair[1] is None:
                raise Error(f"the clips differ in length: one ends after {number} frames")
            depth = depth or next((each.layers[-1].depth for each in pair if isinstance(each, Frame)), None)
            first, second = (each.planes if isinstance(each, Frame) else each for each in pair)
            for metric in [metrics] if isinstance(metrics, str) else metrics:
                for ending, value in _by_plane(metric, first, second, depth).items():
                    found.setdefault(f"{metric}_{ending}", []).append(value)
    if not found:
        raise Error("there is nothing to compare")
    return {column: float(np.mean(values)) for column, values in found.items()}


def _as_curve(name: str, points: Curve) -> c.RateCurve:
    try:
        rows = [(float(rate), float(quality)) for rate, quality in points]
    except (TypeError, ValueError) as cause:
        raise Error(f"{name}: each point is two numbers, (kbps, quality)") from cause
    array = np.array(rows, np.float64)
    curve = c.RateCurve(name.encode(), array.ctypes.data, len(rows))
    curve.array = array
    return curve


def _deltas(anchor: Curve, test: Curve, interpolation: str) -> c.BdResult:
    if interpolation not in ("pchip", "cubic"):
        raise Error(f"interpolation takes pchip or cubic, not {interpolation!r}")
    result = c.BdResult()
    call(lib.native_bd_compare, byref(_as_curve("anchor", anchor)), byref(_as_curve("test", test)),
         interpolation == "cubic", byref(result))
    if result.overlap < _SMALL_OVERLAP:
        notify(f"the curves overlap only from {result.low:g} to {result.high:g}, {result.overlap:.0%} of their range")
    if result.swings:
        notify(f"the single cubic swings between the points; pchip gives a BD-rate of {result.piecewise_rate:+.2f}%")
    return result


def bd_rate(anchor: Curve, test: Curve, interpolation: str = "pchip") -> float:
    """How many percent more bits `test` needs for the same quality. It warns if the curves overlap little.

    Args:
        anchor, test: Each a list of four or more (kbps, quality).
        interpolation: "pchip", piecewise cubic Hermite, or the classic single "cubic".
    """
    return float(_deltas(anchor, test, interpolation).rate)


def bd_psnr(anchor: Curve, test: Curve, interpolation: str = "pchip") -> float:
    """What `test` gains in quality at the same rate; NaN if the rates do not overlap. See `bd_rate`."""
    return float(_deltas(anchor, test, interpolation).quality)
