"""Whites, and the coordinates in which colours are given.

colour-science scales its arguments by a global setting. We never change that, since the user's
code and other threads rely on it. Its `from_range` and `to_domain` take us there and back.
"""

import re
import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray, positive

White = str | ArrayLike
SPACES = "XYZ", "xyY", "uvY", "cielab"
OBSERVERS = {
    "2": "CIE 1931 2 Degree Standard Observer",
    "10": "CIE 1964 10 Degree Standard Observer",
}
EQUAL_ENERGY = np.array([1 / 3, 1 / 3])  # the white of colours that are divided by their own


@cache
def colour_science() -> Any:
    """Imported on first use, as it takes seconds. It would also change how NumPy prints."""
    with warnings.catch_warnings(action="ignore"), np.printoptions():
        import colour
    return colour


def in_range(values: ArrayLike, reference: int) -> FloatArray:
    """From colour-science's reference range of 1 or 100 to the range now set."""
    utilities = colour_science().utilities
    convert = utilities.from_range_1 if reference == 1 else utilities.from_range_100
    return np.asarray(convert(np.array(values, dtype=float)))  # it writes into its argument


def in_reference(values: ArrayLike, reference: int) -> FloatArray:
    utilities = colour_science().utilities
    convert = utilities.to_domain_1 if reference == 1 else utilities.to_domain_100
    return np.asarray(convert(values))


def typed_white(text: str) -> str | list[float]:
    """The numbers of "95,100,109", or else a name."""
    try:
        return [float(x) for x in text.replace(",", " ").split()]
    except ValueError:
        return text


def white_point(white: White) -> FloatArray:
    """XYZ of a white. An illuminant such as D65 has Y = 100, and D65/10 is the 10° observer's."""
    if isinstance(white, str):
        name, observer = re.findall(
            r"(?is)^\s*(?:CIE |illuminant )*(.*?)(?:\s*[/ _,]\s*(2|10)\s*(?:°|deg)?)?\s*$", white
        )[0]
        known = colour_science().CCS_ILLUMINANTS[OBSERVERS[observer or "2"]]
        name = re.sub(r"^[Ff](?=\d)", "FL", name)
        if name not in known:
            raise InputError(
                f"white {white!r} is neither X,Y,Z nor an illuminant such as D65, D65/10, C or F11"
            )
        return to_xyz(np.append(known[name], 100), "xyY", np.ones(3))
    if (xyz := positive(white, "white")).shape[-1:] != (3,):
        raise InputError(f"white has shape {xyz.shape}: give the three values X,Y,Z")
    return xyz


def to_xyz(colours: FloatArray, space: str, white: FloatArray) -> FloatArray:
    if space == "cielab":
        relative = colour_science().Lab_to_XYZ(in_range(colours, 100), EQUAL_ENERGY)
        return in_reference(relative, 1) * white
    if space == "XYZ":
        return colours
    a, b, luminance = np.moveaxis(colours, -1, 0)
    if space == "xyY":
        x, z = a / b, (1 - a - b) / b
    else:
        x, z = 9 * a / (4 * b), (12 - 3 * a - 20 * b) / (4 * b)
    return np.asarray(np.stack([x, np.ones_like(x), z], axis=-1) * luminance[..., None])


def to_lab(xyz: FloatArray, white: FloatArray) -> FloatArray:
    return in_reference(colour_science().XYZ_to_Lab(in_range(xyz / white, 1), EQUAL_ENERGY), 100)


def chromaticity(xyz: FloatArray, space: str = "xy") -> FloatArray:
    """(x, y), or for "uv" (u′, v′)."""
    if space == "uv":
        return np.asarray(xyz[..., :2] * [4, 9] / (xyz @ [1, 15, 3])[..., None])
    return np.asarray(xyz[..., :2] / xyz.sum(axis=-1, keepdims=True))
