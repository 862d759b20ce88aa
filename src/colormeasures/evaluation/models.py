"""Colour-difference formulas, and the coordinates in which colours are given."""

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray, common_shape, finite, positive

Model = str | Callable[[FloatArray, FloatArray, FloatArray], ArrayLike]
White = str | ArrayLike
TITLES = {
    "xy": "CIE xy",
    "cielab": "CIELAB",
    "cieluv": "CIELUV",
    "cie94": "CIE94",
    "cmc": "CMC(2:1)",
    "ciede2000": "CIEDE2000",
    "cam16-ucs": "CAM16-UCS",
    "fmc1": "FMC-1",
}
MODELS = tuple(TITLES)
ON_CIELAB = {"cielab": "CIE 1976", "cie94": "CIE 1994", "cmc": "CMC", "ciede2000": "CIE 2000"}
SPACES = "XYZ", "xyY", "cielab"


@cache
def colour_science() -> Any:
    """Imported on first use, as it takes seconds. It would also change how NumPy prints."""
    with warnings.catch_warnings(action="ignore"), np.printoptions():
        import colour
    return colour


def white_point(white: White) -> FloatArray:
    """XYZ of a white; a CIE illuminant's name gives that of the 2° observer, with Y = 100."""
    if isinstance(white, str):
        known = colour_science().CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]
        if white not in known:
            raise ValueError(f"white {white!r} is neither X,Y,Z nor an illuminant such as D65 or C")
        return _to_xyz(np.append(known[white], 100), "xyY", np.ones(3))
    if (xyz := positive(white, "white")).shape[-1:] != (3,):
        raise ValueError(f"white has shape {xyz.shape}: give the three values X,Y,Z")
    return xyz


def _triples(array: FloatArray, name: str) -> FloatArray:
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} has shape {array.shape}, not (..., 3)")
    return array


def _to_xyz(colours: FloatArray, space: str, white: FloatArray) -> FloatArray:
    colour = colour_science()
    if space == "cielab":
        return np.asarray(colour.Lab_to_XYZ(colours, _chromaticity(white)) * white[..., 1:2])
    if space == "xyY":
        x, y, luminance = np.moveaxis(colours, -1, 0)
        return np.stack([x / y, np.ones_like(x), (1 - x - y) / y], axis=-1) * luminance[..., None]  # type: ignore[no-any-return]
    return colours


def _chromaticity(xyz: FloatArray) -> FloatArray:
    return np.asarray(xyz[..., :2] / xyz.sum(axis=-1, keepdims=True))


def _coordinates(model: str, xyz: FloatArray, white: FloatArray) -> FloatArray:
    """Those in which a model takes its differences."""
    colour, xyz, white = colour_science(), xyz / white[..., 1:2], white / white[..., 1:2]
    if model == "xy":
        return _chromaticity(xyz)
    if model == "cam16-ucs":  # viewed as sRGB assumes: 64 lux, a 20% background
        seen = colour.XYZ_to_CAM16(100 * xyz, 100 * white, 64 / np.pi * 0.2, 20, compute_H=False)
        return np.asarray(colour.JMh_CAM16_to_CAM16UCS(np.stack([seen.J, seen.M, seen.h], axis=-1)))
    convert = colour.XYZ_to_Luv if model == "cieluv" else colour.XYZ_to_Lab
    return np.asarray(convert(xyz, _chromaticity(white)))


def _distance(model: str, first: FloatArray, second: FloatArray) -> FloatArray:
    if model in ON_CIELAB:
        return np.asarray(colour_science().delta_E(first, second, method=ON_CIELAB[model]))
    return np.asarray(np.linalg.norm(first - second, axis=-1))


def _fmc1(first: FloatArray, second: FloatArray, white: FloatArray) -> FloatArray:
    """Chickering, JOSA 57, 537 (1967). A line element, so taken at the pair's midpoint."""
    cones = np.array([[0.724, 0.382, -0.098], [-0.48, 1.37, 0.1276], [0, 0, 0.686]])
    middle = (first + second) / 2
    (p, q, s), (dp, dq, ds) = (np.moveaxis(x @ cones.T, -1, 0) for x in (middle, second - first))
    d = np.hypot(p, q)
    light, red_green = (p * dp + q * dq) / d, (q * dp - p * dq) / d
    yellow_blue = s * light / d - ds
    a2 = 17.3e-6 * d**2 / (1 + 2.73 * p**2 * q**2 / (p**4 + q**4))
    b2 = 3.098e-4 * (s**2 + 0.2015 * middle[..., 1] ** 2)
    return np.asarray(np.sqrt(((0.279 * light) ** 2 + red_green**2) / a2 + yellow_blue**2 / b2))


def delta_e(
    model: Model, first: ArrayLike, second: ArrayLike, *, space: str = "XYZ", white: White = "D65"
) -> FloatArray:
    """ΔE between colours (..., 3) in "XYZ", "xyY" or "cielab". Not finite where undefined.

    `model` is one of `MODELS`, or a function of the two colours' XYZ and the white's.
    CIE94 and CMC (2:1) take `first` as the standard.

    >>> pair = [50, 2.6772, -79.7751], [50, 0, -82.7485]
    >>> float(delta_e("ciede2000", *pair, space="cielab").round(4))
    2.0425
    """
    if not callable(model) and model not in MODELS:
        raise ValueError(f"model {model!r} is not one of {', '.join(MODELS)}")
    if space not in SPACES:
        raise ValueError(f"space {space!r} is not one of {', '.join(SPACES)}")
    a, b = _triples(finite(first, "first"), "first"), _triples(finite(second, "second"), "second")
    xyz_white = white_point(white)
    shape = common_shape(first=a.shape, second=b.shape, white=xyz_white.shape)
    a, b = np.broadcast_to(a, shape), np.broadcast_to(b, shape)
    with colour_science().domain_range_scale("reference"), np.errstate(all="ignore"):
        if space == "cielab" and isinstance(model, str) and model in ON_CIELAB:
            return _distance(model, a, b)  # a trip through XYZ would give neutrals a hue
        a, b = _to_xyz(a, space, xyz_white), _to_xyz(b, space, xyz_white)
        if isinstance(model, str) and model != "fmc1":
            return _distance(
                model, _coordinates(model, a, xyz_white), _coordinates(model, b, xyz_white)
            )
        result = np.asarray((model if callable(model) else _fmc1)(a, b, xyz_white), float)
    if result.shape != shape[:-1]:
        raise ValueError(f"model gave shape {result.shape} for colours {shape}")
    return result
