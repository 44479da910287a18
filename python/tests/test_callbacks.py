"""Your own base codec, and your own lower pictures."""

import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pytest
import strata
from conftest import Command

Clip = list[strata.Picture]


class FiveBits(strata.BaseCodec):
    name = "five bits"

    def encode(self, source: strata.BaseSource) -> bytes:
        return zlib.compress((source.planes[0] >> 3).tobytes())

    def decode(self, data: bytes) -> strata.Plane:
        return np.frombuffer(zlib.decompress(data), np.uint8).reshape(self.setup.height, self.setup.width) * 8 + 4


class Late(FiveBits):
    """Gives each unit one picture late."""

    def open(self) -> None:
        self.held: list[strata.Unit] = []

    def encode_delayed(self, source: strata.BaseSource | None) -> Iterable[strata.Unit]:
        ready, self.held = self.held, list(super().encode_delayed(source))
        return ready


@pytest.mark.parametrize("codec", [FiveBits, Late])
def test_layers_are_built_on_the_base_codecs_pictures(codec: type[FiveBits], clip: Clip) -> None:
    halves = [y[::2, ::2] for y, _, _ in clip]
    stream = strata.encode(clip, layers=2, base=codec(), layer_source=[halves])
    frames = list(strata.decode(stream, base=codec()))
    assert all((frame.layers[0].planes[0] == half // 8 * 8 + 4).all() for frame, half in zip(frames, halves))
    assert strata.compare(clip, frames)["psnr_y"] > 33 and strata.info(stream).base == "five bits"
    with pytest.raises(strata.Error, match="five bits"):
        list(strata.decode(stream))
    with pytest.raises(strata.Error, match="'five bits', not 'python'"):
        list(strata.decode(stream, base=strata.BaseCodec()))


def test_a_callbacks_exception_comes_through(clip: Clip) -> None:
    class Broken(FiveBits):
        def decode(self, data: bytes) -> strata.Plane:
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        strata.encode(clip, base=Broken())
    encoder = strata.Encoder(recon=lambda frame: encoder.close())
    with pytest.raises(strata.Error, match="in use"):
        encoder.send(clip[0])


def test_a_standard_base_is_the_commands(file: Path, command: Command, tmp_path: Path) -> None:
    command("scale", file, "-o", tmp_path / "a.y4m", "--up", "--frames", 2)
    command("encode", tmp_path / "a.y4m", "-o", tmp_path / "a.mp4", "--layers", 2, "-q")
    stream = strata.encode(tmp_path / "a.y4m", layers=2, base="h264")
    assert strata.compare(strata.decode(stream), strata.decode(tmp_path / "a.mp4"))["psnr_yuv"] == 100


def test_lower_pictures_come_from_a_function_or_a_file(file: Path, command: Command, tmp_path: Path) -> None:
    def downscale(picture: strata.Picture, shape: tuple[int, int]) -> strata.Picture:
        assert shape == (25, 35)
        return strata.scale(picture, 2, "box")

    command("scale", file, "-o", tmp_path / "half.y4m", "--method", "box")
    wanted = command("encode", file, "-o", "-", "-q", "--layers", 2, "--layer-source", tmp_path / "half.y4m")
    assert strata.encode(file, layers=2, layer_source=downscale) == wanted != strata.encode(file, layers=2)
    assert strata.encode(file, layers=2, layer_source=[tmp_path / "half.y4m"]) == wanted
    with pytest.raises(strata.Error, match="fewer frames"):
        strata.encode(file, layers=2, layer_source=[strata.read(tmp_path / "half.y4m", frames=2)])
