"""What a row of headers means: the key of each column, and the kind of table."""

import re
import shlex
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from colormeasures._errors import InputError
from colormeasures.evaluation.models.formulas import FORMULAS

READY = "dE"  # stands for one or more columns of ready differences
WHITE, LABELS = ("X0", "Y0", "Z0"), ("centre", "subset", "illuminant")
G2, G3 = "g11 g12 g22", "g11 g12 g13 g22 g23 g33"
CENTRES = {"xy": "x y", "uv": "u' v'", "ab": "L a* b*"}
# Kind, space and the columns it takes; the first whose columns are all there applies.
_KINDS = [
    ("pairs", "XYZ", "dV X1 Y1 Z1 X2 Y2 Z2 X0 Y0 Z0"),
    ("pairs", "cielab", "dV L1 a1 b1 L2 a2 b2"),
    ("pairs", "XYZ", "dV X1 Y1 Z1 X2 Y2 Z2"),
    ("pairs", "xyY", "dV x1 y1 Y1 x2 y2 Y2"),
    ("ellipsoids", "cielab", f"L a* b* {G3}"),
    ("ellipsoids", "xyY", f"x y Y {G3}"),
    *(
        ("ellipses", space, f"{centre} {shape}")
        for space, centre in CENTRES.items()
        for shape in ("a b angle", "a a/b angle", G2)
    ),
    ("differences", "", f"dV {READY}"),
]
KINDS = [(kind, space, names.split()) for kind, space, names in _KINDS]
SYNONYMS = {
    "dV": "dv|visual|visualdifference",
    "weight": "w|wt|weights?",
    "centre": "(colou?r)?cent(re|er)(id|label|name)?|group",
    "subset": "subset",
    "illuminant": "illum(inant)?|(reference)?white(point)?",
    "angle": "angle|theta|θ|phi|φ|orientation",
    "a": "a|(semi)?major(axis)?",
    "b": "b|(semi)?minor(axis)?",
    "a/b": "a/b|a:b|(axis)?ratio",
    "la": "la",
    "yb": "yb",
    "u'": "u(['′’]|p|prime)",
    "v'": "v(['′’]|p|prime)",
}
UNIT = r"\s*(\(.*\)|\[.*\]|°|[ _]deg(rees)?|[ _]rad(ians)?|[x×*]\s*(10\^?|1e)-?\d+)$"
MODEL = "|".join(["cie(19)?(76|94)|cie2000", *(x.replace("-", "") for x in FORMULAS)])


@cache
def key(header: str) -> tuple[str | None, str]:
    """The column's key, if it has one, and its unit. A key that ends in c is a centre's."""
    name = unicodedata.normalize("NFKC", header).lstrip("#% ").replace("∗", "*")
    unit = re.search(UNIT, name, flags=re.IGNORECASE)
    starred = re.sub(r"[\s_.-]", "", name[: unit.start()] if unit else name)
    starred = re.sub("^(?i:delta|Δ|∆)", "Δ", starred).replace("star", "*")
    plain = starred.replace("*", "")
    lower = plain.replace("Δ", "d").lower()
    found = next((k for k, pattern in SYNONYMS.items() if re.fullmatch(pattern, lower)), None)
    if starred.lower() in ("a*", "b*"):
        found = starred.lower()
    elif re.fullmatch("[XYZ](?i:0|n|w|r|white)", plain):
        found = plain[0] + "0"
    elif re.fullmatch("[XYZxyz][12]?", plain):  # here the case is the meaning
        found = plain
    elif centre := re.fullmatch("([xyYLab]|[uv]['′’])(?i:0|c|cent(re|er))", plain):
        found = {"a": "a*", "b": "b*"}.get(centre[1], re.sub("[′’]", "'", centre[1])) + "c"
    elif re.fullmatch("l[12]?|[ab][12]", lower):
        found = lower.replace("l", "L")
    elif element := re.fullmatch(
        "(2?)(?i:[gb])([123]{2}|[LlAaBb]{2}|[xyY]{2}|[uv]{2})", re.sub("['′’·×]", "", plain)
    ):
        found = element[1] + "g" + element[2].translate(str.maketrans("lAB", "Lab"))
    elif (
        re.match("Δ[Ee]|dE|(?i:de($|[^a-z]|ab|uv|cmc|cie|cam|fmc|itp|ok|lab|luv))", plain)
        or re.match(r"(?i)de[\s_.-]", name)
        or re.fullmatch(MODEL, lower)
    ):
        found = READY
    return found, unit[1].lower().strip(" _") if unit else ""


@dataclass
class Layout:
    kind: str
    space: str
    required: list[str]
    headers: list[str]
    keys: list[str | None]  # as the headers have them
    columns: dict[str, int] = field(default_factory=dict)  # by key
    ready: dict[str, int] = field(default_factory=dict)  # by header
    units: dict[str, str] = field(default_factory=dict)  # by key

    @property
    def numeric(self) -> dict[str, int]:
        return {x: k for x, k in (self.columns | self.ready).items() if x not in LABELS}

    @property
    def used(self) -> list[int]:
        return sorted([*self.columns.values(), *self.ready.values()])


def _in_space(keys: list[str | None], space: str, required: list[str]) -> list[str | None]:
    """The keys as this kind of table would read them."""
    renamed = {f"{x}c": x for x in (*required, "Y") if x not in keys}
    has_centre = "dV" not in required and {"xc", "u'c"} & set(keys)
    if has_centre and not {"X0", "Z0", "Y", "Yc"} & set(keys):
        renamed["Y0"] = "Y"
    # Beside a chromaticity, a and b are semi-axes.
    if "g11" in required and "a*" in required and not {"x", "xc", "u'", "a*", "a*c"} & set(keys):
        renamed |= {"a": "a*", "b": "b*"}
    for i, first in enumerate(axes := {"cielab": "Lab"}.get(space, space), 1):
        for j, second in enumerate(axes, 1):
            twice = f"g{second}{first}" in keys
            name = f"g{i}{j}" if i < j or twice else f"g{j}{i}"
            renamed |= {f"g{first}{second}": name} | {
                f"2g{x}": f"g{i}{j}" for x in (first + second, f"{i}{j}") if i < j
            }
    return [renamed.get(x or "", x) for x in keys]


def layout(headers: list[str], keys: list[str | None], spaces: Sequence[str] = ()) -> Layout | None:
    """The meaning of a header, if it is complete. Tensors are looked for in `spaces` first."""
    kinds = sorted(KINDS, key=lambda x: bool(spaces) and x[1] not in spaces)
    complete = (x for x in kinds if set(x[2]) <= set(_in_space(keys, x[1], x[2])))
    kind, space, required = next(complete, ("", "", []))
    if not kind:
        return None
    read = _in_space(keys, space, required)
    found, optional = Layout(kind, space, required, headers, keys), {"weight", "subset"}
    if space:
        optional |= {*WHITE, "illuminant", *(("la", "yb") if {"la", "yb"} <= set(keys) else ())}
    for needs, more in ("dV", "centre"), ("g11", "g21 g31 g32"), ("y", "Y"), ("v'", "Y"):
        optional.update(more.split() if needs in required else ())
    for k, (name, header) in enumerate(zip(read, headers)):
        if name == READY and "dV" in required:
            first = found.ready.setdefault(header, k)
        elif name and name in {*required, *optional}:
            first = found.columns.setdefault(name, k)
        else:
            continue
        if first != k:
            raise InputError(
                f"columns {first + 1} and {k + 1} ({header!r}) mean the same thing: rename one"
            )
    if 0 < len(given := found.columns.keys() & set(WHITE)) < 3:
        raise InputError(f"its white lacks {', '.join(sorted(set(WHITE) - given))}")
    extra = {"g13", "g23", "g33", "gLL", "gYY"} & set(keys)
    if kind == "ellipses" and "g11" in required and extra:
        raise InputError(
            f"it has {min(extra)}, but not all of a centre (x y Y, or L* a* b*) and {G3}"
        )
    found.units = {name: key(headers[k])[1] for name, k in found.numeric.items()}
    return found


def _guesses(
    headers: list[str], keys: list[str | None], space: str, required: list[str]
) -> dict[str, str]:
    """For each column that a kind lacks, the first spare header that starts like it."""
    read, guesses = _in_space(keys, space, required), {}
    spare = [x for x, name in zip(headers, read) if name not in (*required, *LABELS, *WHITE)]
    for name in (x for x in required if x not in read):
        stem = SYNONYMS.get(name) or (name if name[0] == "g" else name.rstrip("12*"))
        start = (name[0] if name[0] in "xyXYZuv" else f"(?i:{stem})") + "(?![a-z]{3})"
        alike = [x for x in spare if re.match(start, x)]
        if name == "dV" and alike[1:]:  # one observer or a standard deviation would be wrong
            alike = [x for x in alike if re.search("(?i)mean|av(era)?g", x)]
        guesses[name] = alike[0] if alike else "HEADER"
        spare = [x for x in spare if x != guesses[name]]
    # With L and L.1, or L0 and L1, the column on the left is still the first colour.
    for name, header in list(guesses.items()) if "dV" in required else ():
        first = name[:-1] + "1"
        if name[1:] == "2" and first in read and header in headers[: read.index(first)]:
            guesses |= {first: header, name: headers[read.index(first)]}
    return guesses


def nearest(headers: list[str], keys: list[str | None]) -> tuple[float, str]:
    """For an incomplete header: how near it is to a kind of table, and what would mend it."""
    tries = [(x, _guesses(headers, keys, x[1], x[2])) for x in KINDS]
    scores = [len(x[2]) - 0.2 * len(g) - 1.4 * [*g.values()].count("HEADER") for x, g in tries]
    (kind, space, required), guesses = tries[scores.index(max(scores))]
    option = ",".join(f"{name}={header}" for name, header in guesses.items())
    primed = "'" in option and not re.search(r'["$`!\\]', option)
    option = f'"{option}"' if primed else shlex.quote(option)
    case = " (x, y are chromaticities and X, Y, Z tristimulus values: the case matters)"
    case *= any(x.swapcase() in keys for x in guesses if x[0] in "xyzXYZ")
    case += " (of CIE 1976: the v of 1960 must first be converted)" * ("v'" in guesses)
    lacking = [x for x in guesses if x not in _in_space(keys, space, required)]
    return max(scores), (
        f"its headers are {', '.join(filter(None, headers))[:400]}. The nearest kind of table is "
        f"{kind}{f' in {space}' * bool(space)}, for which it lacks {', '.join(lacking)}{case}. "
        f"To use other names, say so as in --columns {option}"
    )
