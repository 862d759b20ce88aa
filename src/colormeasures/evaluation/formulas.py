"""The built-in colour-difference formulas. The hard ones come from colour-science."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.colours import (
    chromaticity,
    colour_science,
    in_range,
    in_reference,
    to_lab,
    to_xyz,
    white_point,
)


@dataclass
class ColourPairs:
    """Two arrays of colours. Several formulas share their conversions."""

    given: tuple[FloatArray, FloatArray]
    space: str
    white: FloatArray

    @cached_property
    def xyz(self) -> list[FloatArray]:
        return [to_xyz(x, self.space, self.white) for x in self.given]

    @cached_property
    def lab(self) -> list[FloatArray]:
        # A trip through XYZ would give neutrals a hue.
        return (
            list(self.given)
            if self.space == "cielab"
            else [to_lab(x, self.white) for x in self.xyz]
        )

    @property
    def relative(self) -> tuple[FloatArray, ...]:
        """The two colours and the white, on a scale where the white has Y = 1."""
        return tuple(x / self.white[..., 1:2] for x in (*self.xyz, self.white))

    @property
    def ranged_lab(self) -> list[FloatArray]:
        return [in_range(x, 100) for x in self.lab]


def _apart(first: FloatArray, second: FloatArray) -> FloatArray:
    step = first - second
    return np.asarray(np.sqrt(np.vecdot(step, step)))


def _cieluv(pairs: ColourPairs) -> FloatArray:
    """From L*, as colour-science's own conversion would change its global scale for a moment."""
    white = chromaticity(pairs.white, "uv")
    uv = (np.nan_to_num(chromaticity(xyz, "uv") - white) for xyz in pairs.xyz)  # black has none
    return _apart(
        *(
            np.concatenate([lab[..., :1], 13 * lab[..., :1] * x], -1)
            for lab, x in zip(pairs.lab, uv)
        )
    )


def _ciede2000(pairs: ColourPairs, kl: float, kc: float, kh: float) -> FloatArray:
    """From colour-science's terms, as its whole formula offers only kL = 1 and 2."""
    x = colour_science().difference.delta_e.intermediate_attributes_CIE2000(*pairs.ranged_lab)
    light, chroma, hue = (
        x.delta_L_p / (kl * x.S_L),
        x.delta_C_p / (kc * x.S_C),
        x.delta_H_p / (kh * x.S_H),
    )
    return np.asarray(np.sqrt(light**2 + chroma**2 + hue**2 + x.R_T * chroma * hue))


def _din99(pairs: ColourPairs, ke: float, kch: float) -> FloatArray:
    return _apart(
        *(in_reference(colour_science().Lab_to_DIN99(x, ke, kch), 100) for x in pairs.ranged_lab)
    )


def _ucs(appearance: str, pairs: ColourPairs, la: Any, yb: Any) -> FloatArray:
    colour, (*xyz, white) = colour_science(), (in_range(100 * x, 100) for x in pairs.relative)
    seen = (getattr(colour, appearance)(x, white, la, yb, compute_H=False) for x in xyz)
    # CAM16-UCS takes this last step over from CAM02-UCS.
    ucs = (colour.JMh_CIECAM02_to_CAM02UCS(np.stack([x.J, x.M, x.h], axis=-1)) for x in seen)
    return _apart(*(in_reference(x, 100) for x in ucs))


def _oklab(pairs: ColourPairs) -> FloatArray:
    colour, (*xyz, white) = colour_science(), pairs.relative
    bradford = colour.adaptation.CAT_BRADFORD
    gain = (bradford @ white_point("D65") / 100) / (white @ bradford.T)
    adapted = ((x @ bradford.T * gain) @ np.linalg.inv(bradford).T for x in xyz)
    return _apart(*(in_reference(colour.XYZ_to_Oklab(in_range(x, 1)), 1) for x in adapted))


def _fmc1(pairs: ColourPairs) -> FloatArray:
    """Chickering, JOSA 57, 537 (1967). A line element, so taken at the pair's midpoint."""
    cones = np.array([[0.724, 0.382, -0.098], [-0.48, 1.37, 0.1276], [0, 0, 0.686]])
    first, second = pairs.xyz
    middle = (first + second) / 2
    (p, q, s), (dp, dq, ds) = (np.moveaxis(x @ cones.T, -1, 0) for x in (middle, second - first))
    d = np.hypot(p, q)
    light, red_green = (p * dp + q * dq) / d, (q * dp - p * dq) / d
    yellow_blue = s * light / d - ds
    a2 = 17.3e-6 * d**2 / (1 + 2.73 * p**2 * q**2 / (p**4 + q**4))
    b2 = 3.098e-4 * (s**2 + 0.2015 * middle[..., 1] ** 2)
    return np.asarray(np.sqrt(((0.279 * light) ** 2 + red_green**2) / a2 + yellow_blue**2 / b2))


@dataclass(frozen=True)
class Formula:
    title: str  # as it is published
    distance: Callable[..., FloatArray]
    parameters: dict[str, float] = field(default_factory=dict)


# As sRGB is viewed: 64 lux, and a background of 20%. A data set's own conditions replace these.
VIEWING = {"la": 64 / np.pi * 0.2, "yb": 20.0}
FORMULAS = {
    "xy": Formula("CIE xy", lambda pairs: _apart(*map(chromaticity, pairs.xyz))),
    "cielab": Formula("CIELAB", lambda pairs: _apart(*pairs.lab)),
    "cieluv": Formula("CIELUV", _cieluv),
    "cie94": Formula(
        "CIE94", lambda pairs: colour_science().difference.delta_E_CIE1994(*pairs.ranged_lab)
    ),
    "cmc": Formula(
        "CMC(2:1)",
        lambda pairs, **lc: colour_science().difference.delta_E_CMC(*pairs.ranged_lab, **lc),
        {"l": 2, "c": 1},
    ),
    "ciede2000": Formula("CIEDE2000", _ciede2000, {"kl": 1, "kc": 1, "kh": 1}),
    "cam16-ucs": Formula("CAM16-UCS", partial(_ucs, "XYZ_to_CAM16"), VIEWING),
    "fmc1": Formula("FMC-1", _fmc1),
    "oklab": Formula("Oklab", _oklab),
    "cam02-ucs": Formula("CAM02-UCS", partial(_ucs, "XYZ_to_CIECAM02"), VIEWING),
    "din99": Formula("DIN99", _din99, {"ke": 1, "kch": 1}),
}
