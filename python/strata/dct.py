"""The method in double precision: a large DCT from half-size ones, with its operations counted."""

from ctypes import byref
from itertools import count, takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Resource, call, lib, text
from .errors import Error

Floats = NDArray[np.float64]
Kept = int | tuple[int, int] | None


class DctCounts(NamedTuple):
    """`scalings` are further multiplications of inputs and outputs, which a quantiser can absorb."""

    multiplications: int
    additions: int
    scalings: int


class Dct(Resource):
    """The orthonormal DCT-II of one even length N, in one or two dimensions as the array has them.

    Coefficients may be only the lowest ones: `kept` says how many to compute, and those that an input lacks count
    as zero. To use K of N as a DCT of the same brightness, multiply them by sqrt(K / N) for each axis.

        low = strata.Dct(16).merge(quad, kept=8) / 2  # four 8x8 blocks become one

    Args:
        route: How `merge` and `split` work: "recursive", "dct4", "sparse" or "matrix".
        skip_zeros: Two-dimensional calls pass over rows and columns of zeros.
    """

    def __init__(self, length: int, route: str = "recursive", *, skip_zeros: bool = True) -> None:
        super().__init__(lib.strata_dct_destroy)
        routes = list(takewhile(bool, (text(lib.strata_route_name(index)) for index in count())))
        if route not in routes:
            raise Error(f"route takes one of {', '.join(routes)}, not {route!r}")
        call(lib.strata_dct_create, max(min(length, 1 << 30), -1), routes.index(route), byref(self._pointer))
        lib.strata_dct_skip_zeros(self._pointer, skip_zeros)
        self.length = length

    def forward(self, samples: ArrayLike, kept: Kept = None) -> Floats:
        """The DCT of N samples, or of N x N."""
        return self._to_coefficients("forward", samples, kept, self._whole_shapes())

    def inverse(self, coefficients: ArrayLike) -> Floats:
        """The N samples, or N x N."""
        return self._from_coefficients("inverse", coefficients, self._whole_shapes())

    def merge(self, parts: ArrayLike, kept: Kept = None) -> Floats:
        """The DCT of the whole, from those of its halves, [2, N/2], or of its quarters, [2, 2, N/2, N/2]."""
        return self._to_coefficients("merge", parts, kept, self._part_shapes())

    def split(self, coefficients: ArrayLike) -> Floats:
        """The way back from `merge`."""
        return self._from_coefficients("split", coefficients, self._part_shapes())

    def take_counts(self) -> DctCounts:
        """The operations since the last such call, counted one by one as the code ran."""
        with self._held() as dct:
            counts = lib.strata_dct_take_counts(dct)
        return DctCounts(counts.multiplications, counts.additions, counts.scalings)

    def _whole_shapes(self) -> list[tuple[int, ...]]:
        return [(self.length,), (self.length, self.length)]

    def _part_shapes(self) -> list[tuple[int, ...]]:
        half = self.length // 2
        return [(2, half), (2, 2, half, half)]

    def _to_coefficients(self, way: str, values: ArrayLike, kept: Kept, shapes: list[tuple[int, ...]]) -> Floats:
        source = np.ascontiguousarray(values, np.float64)
        if source.shape not in shapes:
            raise Error(f"{way} takes the shape {shapes[0]} or {shapes[1]}, not {source.shape}")
        axes = 1 + shapes.index(source.shape)
        low = kept if isinstance(kept, tuple) else (self.length if kept is None else kept,) * axes
        self._check_low(low, (axes,))
        return self._run(way, source, low, np.empty(low))

    def _from_coefficients(self, way: str, coefficients: ArrayLike, shapes: list[tuple[int, ...]]) -> Floats:
        source = np.ascontiguousarray(coefficients, np.float64)
        self._check_low(source.shape, (1, 2))
        return self._run(way, source, source.shape, np.empty(shapes[source.ndim - 1]))

    def _check_low(self, low: tuple[int, ...], axes: tuple[int, ...]) -> None:
        if len(low) not in axes or not all(1 <= length <= self.length for length in low):
            raise Error(f"there are from 1 to {self.length} coefficients along each axis, not {low}")

    def _run(self, way: str, source: Floats, low: tuple[int, ...], result: Floats) -> Floats:
        function = getattr(lib, f"strata_dct_{way}{'_2d' if len(low) == 2 else ''}")
        with self._held() as dct:
            function(dct, source.ctypes.data, *map(int, low), result.ctypes.data)
        return result
