"""Strata, a layered video codec, on NumPy arrays.

    stream = strata.encode("clip.y4m", layers=3, qp=27)
    for frame in strata.decode(stream):
        y, cb, cr = frame.layers[0].planes  # base first

A picture is a tuple of planes: (y, cb, cr), or (y,) for grey. Samples are uint8, or uint16 above 8 bits. Every
array that comes back is the caller's to keep. The GIL is released while the library works, so threads can code
side by side, each with an encoder or decoder of its own.
"""

from ._library import version as _version
from .base import BaseCodec, BaseSetup, BaseSource, Unit
from .dct import Dct, DctCounts
from .decoder import Damage, Decoder, decode
from .encoder import Encoder, encode, options
from .errors import DamageWarning, Error, Notice
from .extractor import Extractor, extract, info
from .frames import Analysis, Basis, Frame, Layer, LayerInfo, Mode, StreamInfo
from .metrics import bd_psnr, bd_rate, compare, ms_ssim, psnr, ssim
from .pictures import Picture, Plane
from .reader import Reader, read
from .scaling import scale

__version__ = _version()

__all__ = [
    "Analysis", "BaseCodec", "BaseSetup", "BaseSource", "Basis", "Damage", "DamageWarning", "Dct", "DctCounts",
    "Decoder", "Encoder", "Error", "Extractor", "Frame", "Layer", "LayerInfo", "Mode", "Notice", "Picture", "Plane",
    "Reader", "StreamInfo", "Unit", "bd_psnr", "bd_rate", "compare", "decode", "encode", "extract", "info", "ms_ssim",
    "options", "psnr", "read", "scale", "ssim",
]
