"""The axes along which a table gives the elements of its tensors."""

import re
from dataclasses import dataclass

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray

DEFAULTS = {"cielab": "L,a,b", "xyY": "x,y,Y", "ab": "a,b", "xy": "x,y", "uv": "u,v"}  # by frame
# Conventions of published tables, which we try when the default gives an implausible result.
USUAL = {"cielab": ["a,b,L"], "xyY": ["x,y,Y/100", "x,y,0.2log10Y", "Y,x,y"]}
LUMINANCE = r"(?P<times>\d*\.?\d+)?(?P<log>log10|ln)?Y(?:/(?P<over>\d*\.?\d+))?"


@dataclass(frozen=True)
class Axes:
    text: str
    space: str  # a frame
    order: list[int]  # the table's index of each axis of the frame
    factor: float = 1  # of Y, or of its natural logarithm
    logarithmic: bool = False

    def stretch(self, centres: FloatArray) -> FloatArray:
        """What takes a tensor along x, y and Y to these axes, element by element."""
        step = np.ones((len(centres), len(self.order)))
        if self.logarithmic:
            step[:, -1] = centres[:, 2]
        step[:, -1] /= self.factor
        return step[:, :, None] * step[:, None]


def parse(text: str) -> Axes:
    given = re.sub(r"[\s*()'′]", "", text).replace("₁₀", "10").split(",")
    names, factor, logarithmic = [], 1.0, False
    for name in given:
        if luminance := re.fullmatch(LUMINANCE, name):
            names.append("Y")
            factor, logarithmic = _factor(luminance), luminance["log"] is not None
        else:
            names.append(name.replace("l", "L"))
    for frame, default in DEFAULTS.items():
        if sorted(names) == sorted(default.split(",")) and factor > 0:
            order = [names.index(name) for name in default.split(",")]
            return Axes(",".join(given), frame, order, factor, logarithmic)
    raise InputError(
        f"--axes {text} is none of L,a,b or x,y,Y in any order. Y may also be scaled, as in "
        "Y/100, or logarithmic, as in 0.2log10Y"
    )


def _factor(luminance: re.Match[str]) -> float:
    """Of Y or of ln Y, and 0 if the text divides by zero."""
    times, over = float(luminance["times"] or 1), float(luminance["over"] or 1)
    if over == 0:
        return 0
    if luminance["log"] == "log10":
        return float(times / over / np.log(10))
    return times / over
