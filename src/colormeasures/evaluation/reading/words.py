"""What the name of a column says: a quantity, a role and a unit, from whole words.

`Std L*` and `L_ref` are both the quantity L in the role of the standard. A name with a word left
over is not recognised.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.spaces import SPACES
from colormeasures.evaluation.whites import illuminant_in

READY = "dE"  # any column of computed differences
ELEMENT = r"(2?)[gGbB]([123]{2}|[LlAaBb]{2}|[xyY]{2}|[uv]{2})"
# Patterns for the words of a quantity, joined and in lower case. `SPACES` has the coordinates.
QUANTITIES = {
    "dV": "dv|visual(difference)?",
    "weight": "w|wt|weights?",
    "centre": "(colou?r)?cent(re|er)(id|label|name)?|group",
    "subset": "subset",
    "illuminant": "illum(inant)?|(reference)?white(point)?",
    "light source": "lightsource|illumination|ill(um(inant)?)?(/obs(erver)?)?",
    "standard observer": "(standard|std)obs(erver)?|obs(erver)?angle|fieldsize",
    "observer": "obs(erver)?",
    "la": "la",
    "yb": "yb",
    "angle": "angle|theta|θ|phi|φ|orientation",
    "major": "(semi)?major(axis)?",
    "minor": "(semi)?minor(axis)?",
    "ratio": "(axis|aspect)?ratio",
    "a/b": "((axis|aspect)?ratio)?a[/:]b",
    "b/a": "((axis|aspect)?ratio)?b[/:]a",
    "dL": "dl",
    "da": "da",
    "db": "db",
    "dH": "dh",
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
    "standard": "standard|stnd|std|reference|referenz|ref|target",
    "sample": "sample|sam|smpl?|spl|batch|bat|trial|test",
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
    frozenset({"standard", "1"}): "1",
    frozenset({"std", "1"}): "1",
    frozenset({"sample", "1"}): "1",
    frozenset({"sample", "2"}): "2",
    frozenset({"standard", "white"}): "white",
}
# As in -2g12 and Std -a*. In L-1 and L -std it is a separator.
MINUS = rf"(?i)^[#% ]*-|\s-(?!\s|({'|'.join(ROLES.values())})\b)"
FILLERS = "colou?r|stimulus|cie|cielab|values?|of|:"
TITLE_WORDS = (
    f"{'|'.join(ROLES.values())}|{FILLERS}|[lab]|xy[yz]?|chromaticity|coordinates|"
    "(cent(re|er)|difference|offset|delta|ellipse|ellipsoid)s?"
)
# Beside a role these say nothing of which colour it is. A lone d is that of D65.
NEUTRAL = "data|measurements?|d|sc[ie]|deg"
LABEL = r"(?i)(?<![^\W_])[a-z](?![^\W_]|[*/:])"  # a letter alone, and not that of a* or d/8
MEANS = "mean|average|avg"  # of ΔV over the observers

# Not our words, but so like them that their column deserves a warning.
NEAR = {"Y": "luminance|lv", "weight": "weighting"}

FACTOR = r"[x×*]?\s*(10\^|1e)[-+−]?\d+|[x×*]\s*10[-−]?\d+"
UNIT = rf"\(.*?\)|\[.*?\]|°|[ _](deg(rees)?|grad|rad(ians)?)$|({FACTOR})$|^({FACTOR})"
DEGREES, RADIANS = r"deg(r[eé]e?)?s?|grad(os?|i)?", r"(m|milli)?rad(s|ian[a-z]*)?"
# The words and phrases of a unit that leave a quantity what it is. Any other gets a warning.
UNIT_WORDS = (
    f"{DEGREES}|{RADIANS}|units?|jnds?|cie|cielab|lab|ab|[dδ]?e|de[uv]|[dδ]v|x|xy|uv|cd|m|"
    "sc[ie]|of|in|mean|average|avg|visual|difference|gr[ae]y|scale|rel|relative|arb|arbitrary|norm"
)
UNIT_PHRASES = r"\ba\.? ?u\b|cd ?[/·.*]? ?m ?\^?[-−]?2|19(31|76)|[dδ]e[*_ ]?(00|76|94|2000)|^[-−1]$"
# A weight with any other word is not used, as it may be a mass.
WEIGHT_WORDS = (
    r"a|u|n|no|of|counts?|obs\w*|trials?|repeats?|rel\w*|stat\w*|norm\w*|inverse|var\w*|s[de]|σ"
)
# These say that a column is not the quantity itself.
STATISTICS = (
    r"s\.?d\.?|std|st(d|andard)?\.? ?(dev|err)\w*\.?|sem?|σ|±|"
    r".*\bci\b.*|var(iance)?|min|max|err(or)?"
)
LONGEST = 200  # characters of a name


@dataclass(frozen=True)
class Name:
    quantity: str
    role: str = ""
    unit: str = ""  # without the phrases that are harmless
    illuminant: str = ""  # in its brackets
    has_10: bool = False  # as L*10 has, for the observer
    title: str = ""  # above it
    wordy: bool = False  # then it yields to a column that is called by the quantity alone
    mapped_as: str = ""  # our name for it, if --columns gives one
    second_as: str = ""  # and that for the sample, if it serves both colours

    def is_in(self, units: str) -> bool:
        """Whether a whole word of its unit matches this pattern."""
        return bool(re.search(rf"(?<![a-z])({units})(?![a-z])", self.unit))

    @property
    def has_unknown_unit(self) -> bool:
        return self.quantity != "weight" and not _made_of(self.unit, UNIT_WORDS)


class Parts(NamedTuple):
    """Of a header or a title."""

    words: str
    unit: str  # what else its brackets hold, in lower case
    illuminant: str


@dataclass(frozen=True)
class _Reading:
    """One run of a header's words, taken for its quantity."""

    name: Name
    whole: bool  # no word is left over
    telling: bool  # the run leads the name, or would not be there by chance


@lru_cache(maxsize=10_000)
def recognise(header: str) -> Name | None:
    if _is_ready(header):
        return Name(READY)
    return next((reading.name for reading in _readings(header) if reading.whole), None)


@lru_cache(maxsize=10_000)
def nearly(header: str) -> Name | None:
    """What a header would mean without the words that are not known."""
    for quantity, pattern in NEAR.items():
        if re.match(rf"({pattern})(?![a-z])", header.lower()):
            return Name(quantity)
    return next((reading.name for reading in _readings(header) if reading.telling), None)


def role_in(title: str) -> str | None:
    """The one role that a title over several columns speaks of, whatever its other words."""
    roles = frozenset(filter(None, (_role_of(x.lower()) for x in _words(parts_of(title).words))))
    return next(iter(roles)) if len(roles) == 1 else COMBINED.get(roles)


def has_sample_word(text: str) -> bool:
    """In the plural too."""
    return any(re.fullmatch(f"({ROLES['sample']})(e?s)?", x.lower()) for x in _words(text))


def is_only_a_role(title: str) -> bool:
    """As Sample data is. A control sample may well be the standard, and so may Sample B."""
    parts = parts_of(title)
    text = f"{parts.words} {parts.unit}"
    has_a_label = re.search(LABEL, re.sub(r"(?i)\bl[\W_]*a[\W_]*b\b", "", text))
    return _made_of(text, f"{TITLE_WORDS}|{NEUTRAL}") and not has_a_label


def is_of_columns(title: str) -> bool:
    """Whether a title has only the words of one over some columns, and so is not the table's."""
    words = parts_of(title).words
    return any(map(str.isalpha, words)) and _made_of(words, TITLE_WORDS)


def parts_of(text: str) -> Parts:
    """D50 needs no brackets, whereas A or F1 without them is a label."""
    text = unicodedata.normalize("NFKC", text[:LONGEST]).lstrip("#% ").replace("∗", "*")
    words = re.sub(UNIT, " ", text, flags=re.IGNORECASE).strip()
    units = [match[0].strip(" _()[]") for match in re.finditer(UNIT, text, re.IGNORECASE)]
    illuminant, unit = illuminant_in(" ".join(units))
    bare, _ = illuminant_in(words.replace("_", " "))
    return Parts(words, unit.lower(), bare if bare.startswith("D") else illuminant)


def bears_a_models_name(header: str) -> bool:
    joined = re.sub(r"[\s_.*-]", "", parts_of(header).words).lower()
    built_in = [name.replace("-", "") for name in FORMULAS]
    return joined in built_in or bool(re.fullmatch("cie(19)?(76|94)|cie2000", joined))


def _is_ready(header: str) -> bool:
    """Any words may follow ΔE, since they only become the column's label."""
    text = parts_of(header).words
    joined = re.sub(r"[\s_.*-]", "", text)
    starts = r"(?i:(delta|Δ|∆)e)|dE|(?i:de($|[^a-z]|ab|uv|cmc|cie|cam|fmc|itp|ok|lab|luv))"
    if re.match(starts, joined) or re.match(r"(?i)de[\s_.-]", text):
        return True
    return bears_a_models_name(header)


def _words(text: str) -> list[str]:
    """Split at separators, at digits, where the case changes, and before a role as in Lref."""
    text = re.sub(r"^(?i:delta)|[Δ∆δ]", "d", text)
    text = re.sub("[′’]", "'", text)
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[·×] ?10|\d+|[^\s_.·×-]", text)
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
    """What is in brackets may be more words, as in L* (standard), or else it is a unit."""
    parts = parts_of(header)
    if parts.unit and not re.match(r"[-×*·].*\d", parts.unit):  # the factor in a (×2) is no role
        as_words = Parts(f"{parts.words} {parts.unit}", "", parts.illuminant)
        yield from (x for x in _runs(as_words) if x.whole)
    yield from _runs(parts)


def _runs(parts: Parts) -> Iterator[_Reading]:
    """The longest come first, so that b12 is an element, and not b with a 12."""
    text, stars = re.subn(r"\*|star(?!t)", " ", parts.words)
    words = _words(text)
    for length in range(min(len(words), 5), 0, -1):
        for start in range(len(words) - length + 1):
            run = "".join(words[start : start + length])
            if quantity := _quantity(run, stars > 0):
                before = [word.lower() for word in words[:start]]
                after = [word.lower() for word in words[start + length :]]
                is_rare = len(run) > 5 or bool(re.fullmatch(r"2?g\d\d", run))
                yield _reading(quantity, before, after, parts, is_rare)


def _reading(
    quantity: str, before: list[str], after: list[str], parts: Parts, is_rare: bool
) -> _Reading:
    has_10 = after[:1] == ["10"] and (takes_a_role(quantity) or quantity in ("dL", "da", "db"))
    roles, unknown, wordy = set(), [], has_10
    if has_10:
        after = after[1:]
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
    whole = role is not None and not unknown and _fits(parts, quantity)
    leads = not unknown or unknown[0] >= len(before)
    unit = re.sub(UNIT_PHRASES, "", parts.unit).strip()
    name = Name(quantity, role or "", unit, parts.illuminant, has_10, wordy=wordy)
    return _Reading(name, whole, telling=leads or is_rare)


def _fits(parts: Parts, quantity: str) -> bool:
    if quantity == "weight":
        return _made_of(f"{parts.unit} {parts.illuminant}", WEIGHT_WORDS)
    return not re.fullmatch(STATISTICS, parts.unit)


def _made_of(text: str, known: str) -> bool:
    return all(re.fullmatch(known, word) for word in re.findall(r"[^\W\d_]+", text.lower()))
