"""The axes along which a table gives the elements of its tensors."""

import re
from dataclasses import dataclass

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray

DEFAULTS = {"cielab": "L,a,b", "xyY": "x,y,Y", "ab": "a,b", "xy": "x,y", "uv": "u,v"}
# Conventions of published tables, which we try when the default gives an implausible result.
USUAL = {"cielab": ["a,b,L"], "xyY": ["x,y,Y/100", "x,y,0.2log10Y", "Y,x,y"]}
LUMINANCE = r"(\d*\.?\d+)?(log10|ln)?Y(?:/(\d*\.?\d+))?"


@dataclass(frozen=True)
class Axes:
    text: str
    space: str
    order: list[int]  # the table's index of each axis of the space
    factor: float = 1  # of Y, or of its natural logarithm
    logarithmic: bool = False

    def stretch(self, centres: FloatArray) -> FloatArray:
        """What takes a tensor along x, y and Y to these axes, element by element."""
        step = np.ones((len(centres), len(self.order)))
        step[:, -1] = (centres[:, 2] if self.logarithmic else 1) / self.factor
        return step[:, :, None] * step[:, None]


def parse(text: str) -> Axes:
    names = re.sub(r"[\s*()'′]", "", text).replace("₁₀", "10").split(",")
    luminance = next(filter(None, (re.fullmatch(LUMINANCE, x) for x in names)), None)
    plain = ["Y" if luminance and x == luminance[0] else x.replace("l", "L") for x in names]
    times, log, over = luminance.groups() if luminance else (None, None, None)
    for space, default in DEFAULTS.items():
        if sorted(plain) == sorted(default.split(",")) and float(times or 1) * float(over or 1):
            factor = float(times or 1) / float(over or 1) / (np.log(10) if log == "log10" else 1)
            order = [plain.index(x) for x in default.split(",")]
            return Axes(",".join(names), space, order, factor, bool(log))
    raise InputError(
        f"--axes {text} is none of L,a,b or x,y,Y in any order. Y may also be scaled, as in "
        "Y/100, or logarithmic, as in 0.2log10Y"
    )
