"""The built-in colour-difference formulas. The hard ones come from colour-science."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import (
    colour_science,
    in_range,
    in_reference,
    xyz_to_lab,
    xyz_to_uv,
    xyz_to_xy,
)
from colormeasures.evaluation.spaces import SPACES, to_xyz
from colormeasures.evaluation.whites import white_point

# A smaller ΔE is 0. Rounding leaves up to 1e-7, and measured pairs have about 1e-4 or more.
NO_DIFFERENCE = 1e-6


@dataclass(frozen=True)
class Stimuli:
    """Two arrays of colours, converted once for all the formulas."""

    given: tuple[FloatArray, FloatArray]
    space: str
    white: FloatArray

    @cached_property
    def xyz(self) -> list[FloatArray]:
        return [to_xyz(x, self.space, self.white) for x in self.given]

    @cached_property
    def lab(self) -> list[FloatArray]:
        if to_lab := SPACES[self.space].to_lab:
            return [to_lab(x) for x in self.given]
        return [xyz_to_lab(x, self.white) for x in self.xyz]

    @property
    def offsets(self) -> FloatArray:
        """In CIELAB, and exactly 0 for two colours that do not differ."""
        offsets = self.lab[1] - self.lab[0]
        offsets[np.linalg.norm(offsets, axis=-1) < NO_DIFFERENCE] = 0
        return offsets

    @property
    def relative(self) -> tuple[FloatArray, ...]:
        """The two colours and the white, on a scale where the white has Y = 1."""
        return tuple(x / self.white[..., 1:2] for x in (*self.xyz, self.white))

    @property
    def ranged_lab(self) -> list[FloatArray]:
        """As colour-science takes them."""
        return [in_range(x, 100) for x in self.lab]


def _apart(first: FloatArray, second: FloatArray) -> FloatArray:
    step = first - second
    return np.asarray(np.sqrt(np.vecdot(step, step)))


def _cieluv(pairs: Stimuli) -> FloatArray:
    """From L*, as colour-science's own conversion would change its global scale for a moment."""
    luv = []
    for lab, xyz in zip(pairs.lab, pairs.xyz):
        lightness = lab[..., :1]
        offset = np.nan_to_num(xyz_to_uv(xyz) - xyz_to_uv(pairs.white))  # black has none
        luv.append(np.concatenate([lightness, 13 * lightness * offset], axis=-1))
    return _apart(*luv)


def _cie94(pairs: Stimuli) -> FloatArray:
    return np.asarray(colour_science().difference.delta_E_CIE1994(*pairs.ranged_lab))


def _cmc(pairs: Stimuli, **l_and_c: float) -> FloatArray:
    """Between twins, rounding may leave colour-science the root of a negative ΔH²."""
    e = colour_science().difference.delta_E_CMC(*pairs.ranged_lab, **l_and_c)
    return np.where(np.isnan(e) & (_apart(*pairs.lab) < NO_DIFFERENCE), 0, e)


def _ciede2000(pairs: Stimuli, kl: float, kc: float, kh: float) -> FloatArray:
    """From colour-science's terms, as its whole formula offers only kL = 1 and 2."""
    x = colour_science().difference.delta_e.intermediate_attributes_CIE2000(*pairs.ranged_lab)
    light = x.delta_L_p / (kl * x.S_L)
    chroma = x.delta_C_p / (kc * x.S_C)
    hue = x.delta_H_p / (kh * x.S_H)
    return np.asarray(np.sqrt(light**2 + chroma**2 + hue**2 + x.R_T * chroma * hue))


def _din99(pairs: Stimuli, ke: float, kch: float) -> FloatArray:
    """kE divides lightness and chroma alike. colour-science would multiply lightness by it."""
    din99 = (colour_science().Lab_to_DIN99(lab, k_CH=kch) for lab in pairs.ranged_lab)
    return _apart(*(in_reference(x, 100) for x in din99)) / ke


def _ucs(appearance: str, pairs: Stimuli, la: Any, yb: Any) -> FloatArray:
    colour = colour_science()
    *xyz, white = (in_range(100 * x, 100) for x in pairs.relative)
    seen = (getattr(colour, appearance)(x, white, la, yb, compute_H=False) for x in xyz)
    # CAM16-UCS takes this last step over from CAM02-UCS.
    ucs = (colour.JMh_CIECAM02_to_CAM02UCS(np.stack([x.J, x.M, x.h], axis=-1)) for x in seen)
    return _apart(*(in_reference(x, 100) for x in ucs))


def _oklab(pairs: Stimuli) -> FloatArray:
    colour = colour_science()
    *xyz, white = pairs.relative
    bradford = colour.adaptation.CAT_BRADFORD
    gain = (bradford @ white_point("D65") / 100) / (white @ bradford.T)
    adapted = ((x @ bradford.T * gain) @ np.linalg.inv(bradford).T for x in xyz)
    return _apart(*(in_reference(colour.XYZ_to_Oklab(in_range(x, 1)), 1) for x in adapted))


def _fmc1(pairs: Stimuli) -> FloatArray:
    """Chickering, JOSA 57, 537 (1967). A line element, so taken at the pair's midpoint."""
    cones = np.array([[0.724, 0.382, -0.098], [-0.48, 1.37, 0.1276], [0, 0, 0.686]])
    first, second = pairs.xyz
    middle = (first + second) / 2
    p, q, s = np.moveaxis(middle @ cones.T, -1, 0)
    dp, dq, ds = np.moveaxis((second - first) @ cones.T, -1, 0)
    d = np.hypot(p, q)
    light, red_green = (p * dp + q * dq) / d, (q * dp - p * dq) / d
    yellow_blue = s * light / d - ds
    a2 = 17.3e-6 * d**2 / (1 + 2.73 * p**2 * q**2 / (p**4 + q**4))
    b2 = 3.098e-4 * (s**2 + 0.2015 * middle[..., 1] ** 2)
    return np.asarray(np.sqrt(((0.279 * light) ** 2 + red_green**2) / a2 + yellow_blue**2 / b2))


@dataclass(frozen=True)
class Formula:
    title: str  # as it is published
    distance: Callable[..., FloatArray]  # of `Stimuli` and the parameters
    parameters: dict[str, float] = field(default_factory=dict)  # with their defaults
    on_cielab: bool = False  # then colours in CIELAB need no white
    on_xyz: bool = False  # then the others need none
    has_a_standard: bool = False  # then the order of the two colours matters


# As sRGB is viewed: 64 lux, and a background of 20%. A data set's own conditions replace these.
VIEWING = {"la": 64 / np.pi * 0.2, "yb": 20.0}
VIEWING_IN_WORDS = {"la": f"la = {VIEWING['la']:.3g} cd/m²", "yb": f"yb = {VIEWING['yb']:g}"}
FORMULAS = {
    "xy": Formula("CIE xy", lambda pairs: _apart(*map(xyz_to_xy, pairs.xyz)), on_xyz=True),
    "cielab": Formula("CIELAB", lambda pairs: _apart(*pairs.lab), on_cielab=True),
    "cieluv": Formula("CIELUV", _cieluv),
    "cie94": Formula("CIE94", _cie94, on_cielab=True, has_a_standard=True),
    "cmc": Formula("CMC(2:1)", _cmc, {"l": 2, "c": 1}, on_cielab=True, has_a_standard=True),
    "ciede2000": Formula("CIEDE2000", _ciede2000, {"kl": 1, "kc": 1, "kh": 1}, on_cielab=True),
    "cam16-ucs": Formula("CAM16-UCS", partial(_ucs, "XYZ_to_CAM16"), VIEWING),
    "fmc1": Formula("FMC-1", _fmc1, on_xyz=True),
    "oklab": Formula("Oklab", _oklab),
    "cam02-ucs": Formula("CAM02-UCS", partial(_ucs, "XYZ_to_CIECAM02"), VIEWING),
    "din99": Formula("DIN99", _din99, {"ke": 1, "kch": 1}, on_cielab=True),
}
