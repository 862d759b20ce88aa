"""From one set of colour coordinates to another.

colour-science scales its arguments by a global setting. We never change that, since the user's
code and other threads rely on it. Its `from_range` and `to_domain` take us there and back.
"""

import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray

EQUAL_ENERGY = np.array([1 / 3, 1 / 3])  # the white of colours that are divided by their own


@cache
def colour_science() -> Any:
    """Import colour-science, which takes seconds and so is left until it is needed.

    Returns
    -------
    module
        The package `colour`.

    Examples
    --------
    >>> colour_science().__name__
    'colour'
    """
    with warnings.catch_warnings(action="ignore"), np.printoptions():  # it would change these
        before = list(warnings.filters)
        import colour

        added: list[Any] = [x for x in warnings.filters if x not in before]
    # It hides its runtime warnings by a filter, which a later import would not set again.
    for action, _, category, _, _ in reversed(added):
        if category.__module__.startswith("colour."):
            warnings.filterwarnings(action, category=category)
    return colour


def in_range(values: ArrayLike, reference: int) -> FloatArray:
    """From colour-science's reference range of 1 or 100 to the range now set."""
    utilities = colour_science().utilities
    convert = utilities.from_range_1 if reference == 1 else utilities.from_range_100
    return np.asarray(convert(np.array(values, dtype=float)))  # it writes into its argument


def in_reference(values: ArrayLike, reference: int) -> FloatArray:
    """The inverse of `in_range`."""
    utilities = colour_science().utilities
    convert = utilities.to_domain_1 if reference == 1 else utilities.to_domain_100
    return np.asarray(convert(values))


def xyy_to_xyz(colours: FloatArray) -> FloatArray:
    x, y, luminance = np.moveaxis(colours, -1, 0)
    return _at_luminance(x / y, (1 - x - y) / y, luminance)


def uvy_to_xyz(colours: FloatArray) -> FloatArray:
    u, v, luminance = np.moveaxis(colours, -1, 0)
    return _at_luminance(9 * u / (4 * v), (12 - 3 * u - 20 * v) / (4 * v), luminance)


def _at_luminance(x_over_y: FloatArray, z_over_y: FloatArray, y: FloatArray) -> FloatArray:
    return np.asarray(np.stack([x_over_y, np.ones_like(y), z_over_y], axis=-1) * y[..., None])


def lch_to_lab(lch: FloatArray) -> FloatArray:
    """From L*, C* and the hue angle in degrees."""
    lightness, chroma, hue = np.moveaxis(lch, -1, 0)
    angle = np.radians(hue)
    return np.stack([lightness, chroma * np.cos(angle), chroma * np.sin(angle)], axis=-1)


def lab_to_xyz(lab: FloatArray, white: FloatArray) -> FloatArray:
    relative = colour_science().Lab_to_XYZ(in_range(lab, 100), EQUAL_ENERGY)
    return in_reference(relative, 1) * white


def xyz_to_lab(xyz: FloatArray, white: FloatArray) -> FloatArray:
    return in_reference(colour_science().XYZ_to_Lab(in_range(xyz / white, 1), EQUAL_ENERGY), 100)


def xyz_to_xy(xyz: FloatArray) -> FloatArray:
    return np.asarray(xyz[..., :2] / xyz.sum(axis=-1, keepdims=True))


def xyz_to_uv(xyz: FloatArray) -> FloatArray:
    """To u′ and v′ of CIE 1976."""
    return np.asarray(xyz[..., :2] * [4, 9] / (xyz @ [1, 15, 3])[..., None])
