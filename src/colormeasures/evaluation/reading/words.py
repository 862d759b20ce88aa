"""What the name of a column says: a quantity, a role and a unit, from whole words.

`Std L*` and `L_ref` are both the quantity L in the role of the standard. A name with a word left
over is not recognised.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.spaces import SPACES

READY = "dE"  # any column of computed differences
ELEMENT = r"(2?)[gGbB]([123]{2}|[LlAaBb]{2}|[xyY]{2}|[uv]{2})"
# Patterns for the words of a quantity, joined and in lower case. `SPACES` has the coordinates.
QUANTITIES = {
    "dV": "dv|visual(difference)?",
    "weight": "w|wt|weights?",
    "centre": "(colou?r)?cent(re|er)(id|label|name)?|group",
    "subset": "subset",
    "illuminant": "illum(inant)?|(reference)?white(point)?",
    "light source": "lightsource",
    "observer": "(standard)?observer(angle)?|obs",
    "la": "la",
    "yb": "yb",
    "angle": "angle|theta|θ|phi|φ|orientation",
    "major": "(semi)?major(axis)?",
    "minor": "(semi)?minor(axis)?",
    "ratio": "(axis)?ratio",
    "a/b": "a[/:]b",
    "b/a": "b[/:]a",
    "dL": "dl",
    "da": "da",
    "db": "db",
}
# Like coordinates these take a role. Whether a and b lack a star or are semi-axes is for the kind
# of table to say. We cannot use the others, but can say so.
LETTERS = {
    "a": "a",
    "b": "b",
    "u": "u",
    "v": "v",
    "R": "r|red",
    "G": "g|green",
    "hex": "hex(code)?",
}
ROLES = {
    "standard": "standard|stnd|std|reference|ref|target",
    "sample": "sample|smp|spl|batch|bat|trial|test",
    "1": "1|first",
    "2": "2|second",
    "0": "0",
    "centre": "cent(re|er)",
    "white": "white|illum(inant)?",
}
# After a quantity alone. There std may also be a standard deviation, so it is kept apart.
SUFFIXES = {"std": "std", "c": "centre", "n": "white", "w": "white", "r": "white"}
# Roles that add up to one, as in "Sample 1".
COMBINED = {
    frozenset({"sample", "1"}): "1",
    frozenset({"sample", "2"}): "2",
    frozenset({"standard", "white"}): "white",
}
FILLERS = "colou?r|stimulus|cie|cielab|values?|of|:"
MEANS = "mean|average|avg"  # of ΔV over the observers

UNIT = r"\s*(\(.*\)|\[.*\]|°|[ _]deg(rees)?|[ _]rad(ians)?|[x×*]\s*(10\^?|1e)-?\d+)$"
# In brackets, these say that a column is not the quantity itself.
STATISTICS = (
    r"s\.?d\.?|st(d|andard)?\.? ?(dev|err)\w*\.?|sem?|.*\bci\b.*|var(iance)?|min|max|err(or)?"
)
# A weight with any other unit is a mass.
WEIGHT_UNITS = r"|[-–1%]|n|counts?|observ\w*|rel\w*\.?|stat\w*\.?|1 ?/.*"
LONGEST = 200  # characters of a name


@dataclass(frozen=True)
class Name:
    quantity: str
    role: str = ""
    unit: str = ""
    wordy: bool = False  # then it yields to a column that is called by the quantity alone


@dataclass(frozen=True)
class _Reading:
    """One run of a header's words, taken for its quantity."""

    name: Name
    whole: bool  # no word is left over
    telling: bool  # the run leads the name, or is too long to be there by chance


@lru_cache(maxsize=10_000)
def recognise(header: str) -> Name | None:
    if _is_ready(header):
        return Name(READY)
    return next((reading.name for reading in _readings(header) if reading.whole), None)


@lru_cache(maxsize=10_000)
def nearly(header: str) -> Name | None:
    """What a header would mean without the words that are not known."""
    return next((reading.name for reading in _readings(header) if reading.telling), None)


def without_unit(header: str) -> tuple[str, str]:
    """A header's words, and its unit in lower case and without brackets."""
    text = unicodedata.normalize("NFKC", header[:LONGEST]).lstrip("#% ").replace("∗", "*")
    unit = re.search(UNIT, text, re.IGNORECASE)
    if unit is None:
        return text, ""
    return text[: unit.start()], unit[1].lower().strip(" _()[]")


def bears_a_models_name(header: str) -> bool:
    joined = re.sub(r"[\s_.*-]", "", without_unit(header)[0]).lower()
    built_in = [name.replace("-", "") for name in FORMULAS]
    return joined in built_in or bool(re.fullmatch("cie(19)?(76|94)|cie2000", joined))


def _is_ready(header: str) -> bool:
    """Any words may follow ΔE, since they only become the column's label."""
    text = without_unit(header)[0]
    joined = re.sub(r"[\s_.*-]", "", text)
    starts = r"(?i:(delta|Δ|∆)e)|dE|(?i:de($|[^a-z]|ab|uv|cmc|cie|cam|fmc|itp|ok|lab|luv))"
    if re.match(starts, joined) or re.match(r"(?i)de[\s_.-]", text):
        return True
    return bears_a_models_name(header)


def _words(text: str) -> list[str]:
    """Split at separators, at digits, where the case changes, and before a role as in Lref."""
    text = re.sub(r"^(?i:delta)|Δ|∆", "d", text)
    text = re.sub("[′’]", "'", text)
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\s_.·×-]", text)
    return [part for word in words for part in _unglued(word)]


def _unglued(word: str) -> list[str]:
    role = word[1:].lower()
    if role in SUFFIXES or (role.isalpha() and _role_of(role)):
        return [word[0], word[1:]]
    return [word]


def _role_of(word: str) -> str | None:
    return next((role for role, x in ROLES.items() if re.fullmatch(x, word)), None)


@cache
def _coordinates() -> dict[str, str]:
    every = [x for space in SPACES.values() for x in space.coordinates]
    return {x.name: x.spelled or re.escape(x.name) for x in every}


def takes_a_role(quantity: str) -> bool:
    return quantity in _coordinates() or quantity in LETTERS


def _quantity(run: str, starred: bool) -> str | None:
    spellings = [f"{run}*", run] if starred else [run]
    for name, pattern in _coordinates().items():  # here the case may be the meaning
        if any(re.fullmatch(pattern, spelling) for spelling in spellings):
            return name
    for name, pattern in (QUANTITIES | LETTERS).items():
        if re.fullmatch(pattern, run.lower()):
            return name
    if element := re.fullmatch(ELEMENT, run.replace("'", "")):
        return f"{element[1]}g{element[2].translate(str.maketrans('lAB', 'Lab'))}"
    return None


def _readings(header: str) -> Iterator[_Reading]:
    """The longest runs come first, so that b12 is an element, and not b with a 12."""
    text, unit = without_unit(header)
    if unit and all(_role_of(word) for word in unit.split()):
        text, unit = f"{text} {unit}", ""
    text, stars = re.subn(r"\*|star(?!t)", " ", text)
    words = _words(text)
    for length in range(min(len(words), 5), 0, -1):
        for start in range(len(words) - length + 1):
            run = "".join(words[start : start + length])
            if quantity := _quantity(run, stars > 0):
                before = [word.lower() for word in words[:start]]
                after = [word.lower() for word in words[start + length :]]
                yield _reading(quantity, before, after, unit, is_long=len(run) > 5)


def _reading(
    quantity: str, before: list[str], after: list[str], unit: str, is_long: bool
) -> _Reading:
    roles, unknown, wordy = set(), [], False
    for k, word in enumerate(before + after):
        role = _role_of(word)
        if k >= len(before):
            role = SUFFIXES.get(word, role)
        if role and takes_a_role(quantity):
            roles.add(role)
        elif re.fullmatch(FILLERS, word) or (quantity == "dV" and re.fullmatch(MEANS, word)):
            wordy = True
        else:
            unknown.append(k)
    role = COMBINED.get(frozenset(roles)) if len(roles) > 1 else "".join(roles)
    whole = role is not None and not unknown and _fits(unit, quantity)
    leads = not unknown or unknown[0] >= len(before)
    return _Reading(Name(quantity, role or "", unit, wordy), whole, telling=leads or is_long)


def _fits(unit: str, quantity: str) -> bool:
    if quantity == "weight":
        return bool(re.fullmatch(WEIGHT_UNITS, unit))
    return not re.fullmatch(STATISTICS, unit)
