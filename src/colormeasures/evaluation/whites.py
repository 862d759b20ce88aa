"""A white, from the name of an illuminant or from its tristimulus values."""

import re

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray, positive
from colormeasures.evaluation.conversions import colour_science, xyy_to_xyz

White = str | ArrayLike
OBSERVERS = {
    "2": "CIE 1931 2 Degree Standard Observer",
    "10": "CIE 1964 10 Degree Standard Observer",
}
_NAME = re.compile(
    r"(?:CIE |illuminant )*(?P<illuminant>.*?)(?:\s*[/ _,]\s*(?P<observer>2|10)\s*(?:°|deg)?)?",
    re.IGNORECASE | re.DOTALL,
)


def typed_white(text: str) -> str | list[float]:
    """The numbers of "95,100,109", or else a name."""
    try:
        return [float(x) for x in text.replace(",", " ").split()]
    except ValueError:
        return text


def split_name(name: str) -> tuple[str, str | None]:
    """The illuminant of a name such as D65/10, and its observer if it has one."""
    match = _NAME.fullmatch(name.strip())
    assert match  # any text is taken for an illuminant
    return match["illuminant"], match["observer"]


def observer_of(label: str) -> str | None:
    """The angle of the standard observer that a text such as 10° or CIE 1931 names, if any."""
    words = set(re.findall(r"\d+|[^\W\dº]+", re.sub(r"\.0+\b", "", label.lower())))
    words -= {"cie", "deg", "degree", "degrees", "grad", "standard", "observer"}
    for angle, spellings in ("2", {"2", "02", "1931"}), ("10", {"10", "1964"}):
        if words and words <= spellings:
            return angle
    return None


def white_point(white: White) -> FloatArray:
    """XYZ of a white.

    Parameters
    ----------
    white : str or array_like, shape (..., 3)
        XYZ, or an illuminant. "D65" is for the 2° observer, and "D65/10" for the 10° observer.

    Returns
    -------
    ndarray, shape (..., 3)
        An illuminant has Y = 100.

    Examples
    --------
    >>> white_point("D65").round(1)
    array([ 95. , 100. , 108.9])
    """
    if not isinstance(white, str):
        xyz = positive(white, "white")
        if xyz.shape[-1:] != (3,):
            raise InputError(f"white has shape {xyz.shape}: give the three values X,Y,Z")
        return xyz
    illuminant, observer = split_name(white)
    illuminant = re.sub(r"^[Ff](?=\d)", "FL", illuminant)  # colour-science's name for F11
    known = colour_science().CCS_ILLUMINANTS[OBSERVERS[observer or "2"]]
    if illuminant not in known:
        raise InputError(
            f"white {white!r} is neither X,Y,Z nor an illuminant such as D65, D65/10, C or F11"
        )
    return xyy_to_xyz(np.append(known[illuminant], 100))
