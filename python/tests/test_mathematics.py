"""The DCT calls, scaling, metrics and BD-rate, against their definitions in NumPy and a published value."""

from typing import Any

import numpy as np
import pytest
import strata
from numpy.lib.stride_tricks import sliding_window_view
from strata import Plane

RANDOM = np.random.default_rng(1)


def dct_matrix(length: int) -> Plane:
    frequency, place = np.mgrid[:length, :length]
    matrix: Plane = np.sqrt((2 - (frequency == 0)) / length) * np.cos(np.pi * frequency * (place + 0.5) / length)
    return matrix


def dct(block: Plane) -> Plane:
    return dct_matrix(len(block)) @ block @ dct_matrix(len(block)).T


@pytest.mark.parametrize("route", ["recursive", "dct4", "sparse", "matrix"])
def test_merge_gives_the_large_dct_and_split_undoes_it(route: str) -> None:
    block, transform = RANDOM.normal(size=(16, 16)), strata.Dct(16, route)
    quad = np.array([[dct(part) for part in np.hsplit(half, 2)] for half in np.vsplit(block, 2)])
    assert np.allclose(transform.merge(quad, kept=(8, 5)), dct(block)[:8, :5])
    assert np.allclose(transform.split(transform.forward(block)), quad)
    assert np.allclose(transform.inverse(transform.merge(block[0].reshape(2, 8) @ dct_matrix(8).T)), block[0])
    with pytest.raises(strata.Error, match="from 1 to 16"):
        transform.inverse(np.zeros(17))


def test_operations_are_counted() -> None:
    transform = strata.Dct(16)
    transform.forward(np.arange(16))
    assert transform.take_counts()[:2] == (32, 81)


def test_merge_keeps_the_low_band() -> None:
    plane = RANDOM.integers(300, 700, (16, 16), np.uint16)
    wanted = dct_matrix(8).T @ dct(plane.astype(float))[:8, :8] @ dct_matrix(8) / 2
    assert np.abs(strata.scale(plane, factor=2, method="merge", depth=10) - wanted).max() <= 0.5
    odd = (np.zeros((5, 7), np.uint8), np.zeros((3, 4), np.uint8), np.zeros((3, 4), np.uint8))
    assert [each.shape for each in strata.scale(odd, up=True)] == [(10, 14), (5, 7), (5, 7)]
    with pytest.raises(strata.Error, match="lanczos"):
        strata.scale(plane, method="cubic")


def similarity(a: Plane, b: Plane) -> tuple[float, float]:
    """SSIM, and its contrast and structure alone (Wang et al., 2004), for a peak of 255."""
    line = np.exp(-np.arange(-5, 6) ** 2 / 4.5)
    window = np.outer(line, line) / line.sum() ** 2
    mean_a, mean_b, square_a, square_b, product = (
        np.einsum("ijkl,kl", sliding_window_view(each, (11, 11)), window) for each in (a, b, a * a, b * b, a * b))
    luminance = (2 * mean_a * mean_b + 2.55 ** 2) / (mean_a ** 2 + mean_b ** 2 + 2.55 ** 2)
    rest = (2 * (product - mean_a * mean_b) + 7.65 ** 2) / (square_a + square_b - mean_a ** 2 - mean_b ** 2 + 7.65 ** 2)
    return (luminance * rest).mean(), rest.mean()


def test_the_metrics_follow_their_definitions() -> None:
    first = strata.scale(RANDOM.integers(0, 256, (22, 24), np.uint8), 8, "lanczos", up=True)
    second = np.clip(first * 0.8 + RANDOM.normal(5, 20, first.shape), 0, 255).astype(np.uint8)
    a, b, wanted = first.astype(float), second.astype(float), 1.0
    assert strata.psnr(first, second) == pytest.approx(10 * np.log10(255 ** 2 / np.mean((a - b) ** 2)))
    assert strata.ssim(first, second) == pytest.approx(similarity(a, b)[0])
    for scale, exponent in enumerate([0.0448, 0.2856, 0.3001, 0.2363, 0.1333]):
        wanted *= similarity(a, b)[scale < 4] ** exponent
        a, b = (sliding_window_view(each, (2, 2))[::2, ::2].mean(axis=(2, 3)) for each in (a, b))
    assert strata.ms_ssim(first, second) == pytest.approx(wanted) and wanted < 0.95
    with pytest.raises(strata.Error, match="differ"):
        strata.psnr(first, second[1:])
    with pytest.raises(strata.Error, match="length"):
        strata.compare([first], [second, second])


def test_bd_rate_gives_the_published_value_and_warns_of_a_small_overlap() -> None:
    anchor = [(9487.76, 40.037), (4593.60, 38.615), (2486.44, 36.845), (1358.24, 34.851)]
    test = [(2451.52, 36.970), (9787.80, 40.121), (4469.00, 38.651), (1356.24, 34.987)]
    assert strata.bd_rate(anchor, test) == pytest.approx(-4.4175, abs=1e-4)
    assert strata.bd_psnr(anchor, [(rate, psnr + 1) for rate, psnr in anchor]) == pytest.approx(1)
    with pytest.warns(strata.Notice, match="overlap"):
        strata.bd_rate(anchor, [(rate, psnr + 4) for rate, psnr in test])
    with pytest.raises(strata.Error, match="3 points"):
        strata.bd_rate(anchor, test[:3])


@pytest.mark.parametrize("curve", [[1, 2, 3, 4], [(1, 2, 3)] * 4, [("kbps", "psnr")] * 4, [(1, None)] * 4])
def test_what_is_no_curve_is_an_error(curve: Any) -> None:
    with pytest.raises(strata.Error, match="anchor: each point is two numbers"):
        strata.bd_rate(curve, curve)
