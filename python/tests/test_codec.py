"""Encoding, decoding and extraction, against what the commands give."""

import gc
import threading
import time
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import strata
from conftest import Command

Clip = list[strata.Picture]


def samples(pictures: Iterable[strata.Picture]) -> bytes:
    return b"".join(plane.tobytes() for picture in pictures for plane in picture)


def test_a_file_gives_the_stream_of_the_command(file: Path, command: Command) -> None:
    wanted = command("encode", file, "-o", "-", "-q", "--layers", 2, "--ratio", "3:2", "--qp", "30,25", "--rdoq", "off",
                     "--seek", 1, "--frames", 3, "--fps", "29.97")
    assert strata.encode(file, layers=2, ratio=1.5, qp=[30, 25], rdoq=False, seek=1, frames=3, fps=29.97) == wanted
    assert strata.info(wanted).fps == Fraction(30000, 1001)
    assert [layer.width for layer in strata.info(wanted).layers] == [47, 70]


def test_decoded_arrays_are_the_commands_and_stay_valid(stream: bytes, command: Command, tmp_path: Path) -> None:
    (tmp_path / "a.stv").write_bytes(stream)
    frames = list(strata.decode(tmp_path / "a.stv"))
    gc.collect()
    list(strata.decode(strata.encode([np.zeros((50, 70), np.uint8)] * 5, chroma=420)))
    for layer in range(2):
        command("decode", tmp_path / "a.stv", "-o", tmp_path / "a.yuv", "--layer", layer, "-q")
        assert samples(frame.layers[layer].planes for frame in frames) == (tmp_path / "a.yuv").read_bytes()
    assert [frame.number for frame in frames] == list(range(5))
    assert frames[0].planes[0].flags.owndata and frames[0].layers[0].type == "I"


@pytest.mark.parametrize("options", [{"layer": 0}, {"temporal": 0}, {"bitrate": 100}])
def test_extract_gives_the_commands(options: dict[str, int], stream: bytes, command: Command, tmp_path: Path) -> None:
    (tmp_path / "a.stv").write_bytes(stream)
    (name, value), = options.items()
    smaller = strata.extract(stream, **options)
    assert smaller == command("extract", tmp_path / "a.stv", "-o", "-", "-q", f"--{name}", value) != stream


def test_the_streaming_classes_take_any_pieces(clip: Clip, stream: bytes) -> None:
    seen: list[strata.Frame] = []
    with strata.Encoder(layers=2, temporal_layers=2, recon=seen.append) as encoder:
        pieces = [encoder.send(tuple(np.asfortranarray(plane) for plane in picture)) for picture in clip]
        assert all(pieces) and b"".join(pieces) + encoder.finish() == stream
    with strata.Extractor(layer=0) as extractor, strata.Decoder() as decoder:
        frames = [frame for byte in stream for frame in decoder.send(extractor.send(bytes([byte])))]
        frames += [*decoder.send(extractor.finish()), *decoder.finish()]
        assert not decoder.damage
    assert samples(frame.planes for frame in frames) == samples(frame.layers[0].planes for frame in seen)
    assert samples(frame.layers[1].original or () for frame in seen) == samples(clip)
    with pytest.raises(strata.Error, match="closed"):
        encoder.send(clip[0])


def test_deep_samples_keep_their_bits(clip: Clip) -> None:
    deep = [(y.astype(">u2") * 4 + 1, y.astype(">u2") * 2, y.astype(">u2") + 500) for y, _, _ in clip[:2]]
    frames = list(strata.decode(strata.encode(deep, depth=10, chroma="source", qp=-12, layers=1)))
    assert frames[0].planes[1].shape == (50, 70) and strata.compare(deep, frames)["psnr_yuv"] > 60
    with pytest.warns(strata.Notice, match="10-bit 4:4:4 to 8-bit 4:2:0") as caught:
        strata.encode(deep, input_depth=10)
    assert caught[0].filename == __file__


def test_a_change_holds_from_its_frame_on(clip: Clip, tmp_path: Path) -> None:
    stream = strata.encode(clip, layers=1, cascade=False, control={2: {"qp": 40, "key_frame": True}})
    (tmp_path / "a.csv").write_text("frame,option,value\n2,qp,40\n2,key-frame,on\n")
    assert strata.encode(clip, layers=1, cascade=False, control=tmp_path / "a.csv") == stream
    frames = list(strata.decode(stream))
    assert [(frame.layers[0].type, frame.layers[0].qp) for frame in frames[1:4]] == [("P", 27), ("I", 40), ("P", 40)]
    with strata.Encoder(layers=1) as encoder:
        encoder.set_qp_map(np.tile([-12, -12, 12, 12, 12], (4, 1)))
        luma = next(strata.decode(encoder.send(clip[0]) + encoder.finish())).planes[0]
    assert strata.psnr(clip[0][0][:, :32], luma[:, :32]) > strata.psnr(clip[0][0][:, 32:], luma[:, 32:]) + 8


@pytest.mark.parametrize("pictures, options, cause", [
    (None, {"presett": "fast"}, "did you mean preset"),
    (None, {"max_block": 7}, "^max_block"),
    (None, {"fps": 0}, "fps takes"),
    ([], {}, "no frames"),
    ([np.zeros((8, 8))], {}, "not float64"),
    ([np.zeros((8, 8, 3), np.uint8)], {}, r"shape \(8, 8, 3\)"),
    ([[np.zeros((8, 8), np.uint8)] + 2 * [np.zeros((3, 4), np.uint8)]], {}, "not 4:2:0"),
    ([np.zeros((8, 8), np.uint16)], {}, "need their depth"),
    ([np.zeros((8, 8), np.uint16)], {"depth": "source"}, "input_depth"),
    ([np.full((8, 8), 1024, np.uint16)], {"depth": 10}, "more than 10 bits"),
    ([np.zeros((8, 8), np.uint8), np.zeros((8, 9), np.uint8)], {"chroma": 400}, "9x8"),
    ("absent.y4m", {}, "absent.y4m"),
])
def test_bad_input_is_an_error_with_its_cause(clip: Clip, pictures: Any, options: dict[str, Any], cause: str) -> None:
    with pytest.raises(strata.Error, match=cause):
        strata.encode(clip if pictures is None else pictures, **options)


def test_a_bad_stream_is_refused_and_a_damaged_one_warned_of(stream: bytes) -> None:
    for bad in (b"", b"no stream at all, but only some words" * 9):
        with pytest.raises(strata.Error):
            list(strata.decode(bad))
    with pytest.raises(strata.Error, match="highest is 1"):
        list(strata.decode(stream, layer=2))
    with pytest.raises(strata.Error, match="highest is 1"):
        strata.extract(stream, layer=2)
    with pytest.warns(strata.DamageWarning, match="concealed_frames"):
        frames = list(strata.decode(stream[:-60] + stream[-40:]))
    assert len(frames) == 5 and frames[-1].layers[1].concealed


def test_other_threads_run_while_a_picture_is_coded() -> None:
    """With the GIL held, this thread could never find the encoder in use."""
    noise = np.random.default_rng(1).integers(0, 256, (256, 256), np.uint8)
    encoder, refusals = strata.Encoder(chroma=400, layers=1, threads=1, preset="slow"), 0
    encoder.send(noise)
    worker = threading.Thread(target=encoder.send, args=(noise.T,))
    worker.start()
    while worker.is_alive():
        refusals += encoder._lock.locked()
        time.sleep(0.0002)
    assert refusals > 5


def test_vectors_follow_a_pan_and_coefficients_rebuild_the_picture() -> None:
    texture = strata.scale(np.random.default_rng(1).integers(0, 256, (24, 32), np.uint8), 4, "lanczos", up=True)
    stream = strata.encode([texture[:62, 3 * i:3 * i + 90] for i in range(2)], chroma=400, layers=1, transform="8x8",
                           transform_types=False, deblock=False, wiener=False)
    first, second = (frame.layers[0] for frame in strata.decode(stream, analyze=True))
    assert first.analysis and second.analysis
    assert np.nanmedian(second.analysis.vectors[:, :, 0], axis=(0, 1)).tolist() == [3, 0]
    assert np.isnan(first.analysis.vectors).all() and (first.analysis.blocks["mode"] == strata.Mode.INTRA).all()
    assert first.analysis.levels[0].shape == (64, 96) and first.analysis.levels[0].any()

    blocks = first.analysis.coefficients[0].reshape(8, 8, 12, 8).swapaxes(1, 2)
    residual = np.block([[strata.Dct(8).inverse(block) for block in row] for row in blocks])[:62, :90]
    assert np.abs(np.clip(first.analysis.prediction[0] + residual, 0, 255) - first.planes[0]).max() < 1
