"""What an encoder or a decoder tells of a stream and of each frame. All of it is copied out of the library."""

from ctypes import c_void_p
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _structures as c
from ._library import lib, text
from .pictures import CHROMA_NAMES, Picture, Plane, copy_array, copy_picture

GRID = 4  # luma samples on a side of a cell of `Analysis.transform_sizes` and `Analysis.vectors`


class Mode(IntEnum):
    """How a block is predicted."""

    INTRA = 0
    TEMPORAL = 1  # from other frames of its layer
    TEXTURE = 2  # from the scaled-up picture of the layer below
    MIXED = 3  # the mean of those two
    BAND = 4  # temporal, with its low band corrected from the layer below
    CONCEALED = 5
    EXTERNAL = 6  # by another codec


class Basis(IntEnum):
    """The transform along one axis of a block."""

    DCT = 0
    DST = 1  # the DST-VII
    FLIPPED_DST = 2
    IDENTITY = 3


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """The decisions in one layer of one frame.

    Attributes:
        prediction: The picture before its residual is added.
        blocks: A record for each prediction block: x, y, width, height, mode (a `Mode`), skipped, base_motion,
            vector_count, vector (two of x, y and frame), qp, mode_bits, motion_bits and coefficient_bits. They
            tile the picture, and may reach past its edge.
        transforms: A record for each transform block that has levels: plane, x, y and side in samples of that
            plane, across and down (each a `Basis`), and the quantiser's step and bias.
        transform_sizes: For each 4x4 luma samples, the side of their transform; 0 where no residual is coded.
    """

    prediction: Picture
    blocks: NDArray[np.void]
    transforms: NDArray[np.void]
    transform_sizes: NDArray[np.uint8]
    _all_levels: NDArray[np.int16]

    @cached_property
    def vectors(self) -> NDArray[np.float32]:
        """The motion of each 4x4 luma samples, as [row, column, first or second vector, x or y]; NaN for none."""
        vectors = np.full((*self.transform_sizes.shape, 2, 2), np.nan, np.float32)
        moves = np.stack([self.blocks["vector"]["x"], self.blocks["vector"]["y"]], axis=-1)
        places = self.blocks[["x", "y", "width", "height", "vector_count"]].tolist()
        for (x, y, width, height, count), move in zip(places, moves):
            vectors[y // GRID:(y + height) // GRID, x // GRID:(x + width) // GRID, :count] = move[:count]
        return vectors

    @cached_property
    def levels(self) -> Picture:
        """The quantised levels of each plane, as int16. Each block's lie in its place, lowest frequency first.

        The planes are padded to whole blocks.
        """
        return self._lay_out(np.int16, np.ones(len(self.transforms)), np.zeros(len(self.transforms)))

    @cached_property
    def coefficients(self) -> Picture:
        """The residual in orthonormal transforms, as float64: each of `levels` times its step, plus its bias."""
        return self._lay_out(np.float64, self.transforms["step"], self.transforms["bias"])

    def _lay_out(self, dtype: DTypeLike, steps: NDArray[Any], biases: NDArray[Any]) -> Picture:
        return tuple(self._lay_out_plane(plane, dtype, steps, biases) for plane in range(len(self.prediction)))

    def _lay_out_plane(self, plane: int, dtype: DTypeLike, steps: NDArray[Any], biases: NDArray[Any]) -> Plane:
        coded = [int((self.blocks[at] + self.blocks[length]).max()) for at, length in (("y", "height"), ("x", "width"))]
        halved = [own < luma for own, luma in zip(self.prediction[plane].shape, self.prediction[0].shape)]
        result = np.zeros([length >> half for length, half in zip(coded, halved)], dtype)
        in_plane = self.transforms["plane"] == plane
        for side in np.unique(self.transforms["side"][in_plane]):
            chosen = in_plane & (self.transforms["side"] == side)
            alike = self.transforms[chosen][:, None, None]
            rows, columns = np.mgrid[:side, :side]
            levels = self._all_levels[alike["first_level"].astype(np.intp) + rows * side + columns]
            step, bias = (each[chosen][:, None, None] for each in (steps, biases))
            result[alike["y"] + rows, alike["x"] + columns] = levels * step + np.sign(levels) * bias
        return result


@dataclass(frozen=True, eq=False)
class Layer:
    """One layer of one frame.

    Attributes:
        planes: The decoded picture.
        depth: Of its samples, in bits.
        type: "I", "P" or "B".
        bytes: Its own part of the stream, with packet headers.
        concealed: Some of it was lost.
        repeated: It shows an earlier frame's picture again, as a layer at a lower frame rate does.
        left_out: An encoder or a forwarder dropped it on purpose, and it shows the best layer below, scaled up.
        original: From an encoder, the uncoded picture; else None.
        analysis: From a decoder with `analyze=True`, unless the layer is repeated; else None.
    """

    planes: Picture = field(repr=False)
    depth: int
    type: str
    qp: int
    bytes: int
    concealed: bool
    repeated: bool
    left_out: bool
    original: Picture | None = field(repr=False)
    analysis: Analysis | None = field(repr=False)


@dataclass(frozen=True, eq=False)
class Frame:
    """All the layers of one frame, base first. `number` counts in display order, from 0."""

    number: int
    temporal_layer: int
    layers: tuple[Layer, ...]

    @property
    def planes(self) -> Picture:
        """The top layer's."""
        return self.layers[-1].planes


@dataclass(frozen=True)
class LayerInfo:
    """The size of a layer, and the method that made it from the one above; at the full size that is empty."""

    width: int
    height: int
    method: str
    frame_step: int


@dataclass(frozen=True)
class StreamInfo:
    """What a stream's header says. `layers` are those present, and `base` is empty if the base is Strata's."""

    version: int
    layers: tuple[LayerInfo, ...]
    temporal_layers: int
    fps: Fraction
    depth: int
    chroma: str
    gop: str
    base: str
    tools: tuple[str, ...]


def copy_info(info: c.StreamInfo) -> StreamInfo:
    """Of the library's own."""
    layers = tuple(
        LayerInfo(layer.width, layer.height, text(layer.method), step)
        for layer, step in zip(info.layer[:info.layer_count], info.layer_frame_step))
    return StreamInfo(
        info.version, layers, info.temporal_layers, Fraction(info.format.rate_num, info.format.rate_den),
        info.video.depth, CHROMA_NAMES[info.video.chroma], text(info.gop), text(info.base_codec),
        tuple(text(tool) for tool in info.tools if tool))


def _copy_analysis(layer: c.LayerFrame) -> Analysis:
    transforms = copy_array(layer.transforms, (layer.transform_count,), c.TransformBlock)
    cells = (-(-layer.image.height // GRID), -(-layer.image.width // GRID))
    return Analysis(
        copy_picture(layer.prediction_image), copy_array(layer.blocks, (layer.block_count,), c.Block), transforms,
        copy_array(layer.transform_sizes, cells, np.uint8, layer.transform_stride),
        copy_array(layer.levels, (int((transforms["side"] ** 2).sum()),), np.int16))


def _copy_layer(layer: c.LayerFrame) -> Layer:
    return Layer(
        copy_picture(layer.image), layer.image.depth, text(layer.type).strip("\0"), layer.qp, layer.bytes,
        layer.concealed, layer.repeated, layer.left_out, copy_picture(layer.original_image) or None,
        _copy_analysis(layer) if layer.blocks else None)


def copy_frame(frame: c_void_p) -> Frame:
    """Of a StrataFrame."""
    count = lib.strata_frame_layer_count(frame)
    layers = tuple(_copy_layer(lib.strata_frame_layer(frame, i).contents) for i in range(count))
    return Frame(lib.strata_frame_number(frame), lib.strata_frame_temporal_layer(frame), layers)
