"""The colour spaces in which colours are given, and the frames in which tensors are."""

from collections.abc import Callable
from dataclasses import dataclass

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import lab_to_xyz, uvy_to_xyz, xyy_to_xyz


@dataclass(frozen=True)
class Space:
    to_xyz: Callable[[FloatArray, FloatArray], FloatArray]  # of colours and their white
    # Only for CIELAB's own forms: a trip through XYZ would give their neutrals a hue.
    to_lab: Callable[[FloatArray], FloatArray] | None = None


SPACES = {
    "XYZ": Space(lambda xyz, white: xyz),
    "xyY": Space(lambda xyy, white: xyy_to_xyz(xyy)),
    "uvY": Space(lambda uvy, white: uvy_to_xyz(uvy)),
    "cielab": Space(lab_to_xyz, to_lab=lambda lab: lab),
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
