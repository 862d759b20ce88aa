"""The colour spaces in which colours are given, and the frames in which tensors are."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import lab_to_xyz, lch_to_lab, uvy_to_xyz, xyy_to_xyz


@dataclass(frozen=True)
class Range:
    """The values that a column may hold, ends included, and what is wrong with any other."""

    low: float = -inf
    high: float = inf
    fault: str = ""


_TINY = 1e-50  # a smaller value is zero to every formula
ANY = Range()
NOT_NEGATIVE = Range(0, inf, "is negative")
POSITIVE = Range(_TINY, inf, "is not positive")
_IN_XY = Range(_TINY, 1 - 1e-16, "is not a chromaticity, between 0 and 1")
_IN_UV = Range(_TINY, 0.7, "is not a chromaticity, between 0 and 0.7")


@dataclass(frozen=True)
class Coordinate:
    name: str
    valid: Range = ANY  # a value outside is refused
    usual: tuple[float, float] = (-inf, inf)  # and one outside these gets a warning
    spelled: str | None = None  # a pattern for a header without spaces; by default, the name


# Fluorescent and metallic surfaces can be a little lighter than the white.
LIGHTNESS = Coordinate("L", NOT_NEGATIVE, usual=(0, 120), spelled="(?i:l|lightness)")
LUMINANCE_FACTOR = Coordinate("Y", NOT_NEGATIVE)


@dataclass(frozen=True)
class Space:
    coordinates: tuple[Coordinate, Coordinate, Coordinate]
    to_xyz: Callable[[FloatArray, FloatArray], FloatArray]  # of colours and their white
    # Only for CIELAB's own forms: a trip through XYZ would give their neutrals a hue.
    to_lab: Callable[[FloatArray], FloatArray] | None = None


# A table that has its pairs in several spaces is read in the first of them.
SPACES = {
    "cielab": Space(
        (
            LIGHTNESS,
            Coordinate("a*", usual=(-250, 250), spelled=r"[aA]\*"),
            Coordinate("b*", usual=(-250, 250), spelled=r"[bB]\*"),
        ),
        lab_to_xyz,
        to_lab=lambda lab: lab,
    ),
    "XYZ": Space(
        (Coordinate("X", NOT_NEGATIVE), LUMINANCE_FACTOR, Coordinate("Z", NOT_NEGATIVE)),
        lambda xyz, white: xyz,
    ),
    "xyY": Space(
        (Coordinate("x", _IN_XY), Coordinate("y", _IN_XY), LUMINANCE_FACTOR),
        lambda xyy, white: xyy_to_xyz(xyy),
    ),
    "uvY": Space(
        (
            Coordinate("u'", _IN_UV, spelled="(?i:u('|p|prime))"),
            Coordinate("v'", _IN_UV, spelled="(?i:v('|p|prime))"),
            LUMINANCE_FACTOR,
        ),
        lambda uvy, white: uvy_to_xyz(uvy),
    ),
    "cielch": Space(
        (
            LIGHTNESS,
            Coordinate("C", NOT_NEGATIVE, usual=(0, 250), spelled="(?i:c(ab)?|chroma)"),
            Coordinate("h", usual=(-360, 360), spelled="(?i:h(ab)?|hue(angle)?)"),
        ),
        lambda lch, white: lab_to_xyz(lch_to_lab(lch), white),
        to_lab=lch_to_lab,
    ),
}


@dataclass(frozen=True)
class Frame:
    """The coordinates of a space along which a tensor is given."""

    title: str
    space: str  # of its centre
    axes: tuple[int, ...]  # the coordinates that vary
    chromatic: tuple[int, int]  # those at constant lightness


FRAMES = {
    "xy": Frame("xy", "xyY", axes=(0, 1), chromatic=(0, 1)),
    "xyY": Frame("xyY", "xyY", axes=(0, 1, 2), chromatic=(0, 1)),
    "uv": Frame("u′v′", "uvY", axes=(0, 1), chromatic=(0, 1)),
    "ab": Frame("a*b*", "cielab", axes=(1, 2), chromatic=(1, 2)),
    "cielab": Frame("CIELAB", "cielab", axes=(0, 1, 2), chromatic=(1, 2)),
}


def to_xyz(colours: FloatArray, space: str, white: FloatArray) -> FloatArray:
    return SPACES[space].to_xyz(colours, white)
