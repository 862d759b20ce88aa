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
_ANGLE = r"(2|10) ?(°|o|deg[a-z]*)?"  # NFKC turns the º that some type for ° into o
_IN_TEXT = re.compile(
    rf"(?<![\w*°])((?P<before>{_ANGLE})[/,; ]+)?(ill[a-z]*\.? ?)?"
    r"(?P<illuminant>d(50|55|60|65|75)|fl?(1[0-2]|[1-9])|(?-i:[AC]))"
    rf"([-/,;_ ]+(?P<after>{_ANGLE}))?(?![\w*.])",
    re.IGNORECASE,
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
    return re.sub(r"(?i)^fl(?=\d)", "F", match["illuminant"]), match["observer"]


def illuminant_in(text: str) -> tuple[str, str]:
    """The name of the first illuminant in a text, or "", and the rest of the text.

    A single letter is taken for one only if it is a capital, with no other word beside it.

    >>> illuminant_in("10°/D65, SCI"), illuminant_in("C"), illuminant_in("lot C")
    (('D65/10', ', SCI'), ('C', ''), ('', 'lot C'))
    """
    found = _IN_TEXT.search(text)
    if found is None:
        return "", text
    rest = text.replace(found[0], "", 1).strip()
    if len(found["illuminant"]) == 1 and re.search(r"(?i)\b(?!sc[ie]\b)[^\W\d]", rest):
        return "", text
    observer = re.findall(r"\d+", found["after"] or found["before"] or "")
    return "/".join([found["illuminant"].upper().replace("FL", "F"), *observer]), rest


def agrees(name: str, used: str) -> bool:
    """Whether the white that is `used` has all that a `name` says, which may be no observer."""
    (illuminant, observer), (other, its_observer) = split_name(name), split_name(used)
    return illuminant.upper() == other.upper() and observer in (None, its_observer or "2")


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
