"""Where a table lies in a file: its sheet, its header, and what stands just below that."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from colormeasures._errors import InputError
from colormeasures._numerics.checks import MISSING_LABELS
from colormeasures.evaluation.reading import headers
from colormeasures.evaluation.reading.cells import is_number, text
from colormeasures.evaluation.reading.headers import READY, Layout, key
from colormeasures.evaluation.reading.sources import SEARCHED, Sheet, sheets

COMPLETE, PARTIAL = 1000, 100  # about what a row scores as a whole header, and as part of one
VALUE = r"(?!10\^|1e)[-+−]?[.,]?\d|#|(?i:-?inf)"  # how a number or its absence starts
NO_NAME = r"(?i)\W*|[(\[].*|(units?|label|name|id|text|no|nr|number|none)\W*"
ROLES = {
    "0": "white|illum",
    "1": "st(an)?d|ref|target|first|1",
    "2": "sample|batch|trial|test|second|2",
}


def _keys(names: list[str], mapped: dict[str, str], models: Sequence[str]) -> list[str | None]:
    asked = {x.lower() for model in models for x in (model, model.rpartition(":")[0])} - {""}
    keys = [key(x)[0] or (READY if x.lower() in asked else None) for x in names]
    leads = "L" in keys and names[keys.index("L") + 1 :][:2] == ["a", "b"]
    if leads and "angle" in keys and keys.count("a") == 2 and "x" not in keys:
        # As in L, a, b, A, B, angle, where the second pair are the semi-axes.
        keys = [f"{name}*" if name in ("a", "b") else x for name, x in zip(names, keys)]
    keys = [None if x in mapped and x != READY else x for x in keys]
    for name, header in mapped.items():
        exact = [k for k, x in enumerate(names) if x and x == header]
        for k in exact or [k for k, x in enumerate(names) if x and x.lower() == header.lower()]:
            keys[k] = name
    return keys


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """One header from two rows, as when Standard and Sample stand over L*, a*, b* each."""
    upper, lower = (row + [""] * (len(upper) + len(lower)) for row in (upper, lower))
    names = [x or above for above, x in zip(upper, lower)]
    places = [k for k, x in enumerate(lower) if key(x)[0] in ("L", "a*", "b*", "a", "b", *"XYZxy")]
    titles = (upper[k] for k in places if upper[k] and not upper[k].startswith("Unnamed"))
    groups = [x for x, _ in groupby(titles)]
    roles = [
        next((n for n, x in ROLES.items() if re.search(x, group, re.I)), "") for group in groups
    ]
    if len(places) == 3 * len(groups) and len(groups) - roles.count("0") == 2:
        first, second = (x for x in roles if x != "0")
        order = iter("21" if (first, second) in (("2", "1"), ("", "1"), ("2", "")) else "12")
        roles = [x if x == "0" else next(order) for x in roles]
        for n, k in enumerate(places):
            names[k] = str(key(lower[k])[0]) + roles[n // 3]
    return trimmed(names)


def _spanned(upper: list[str], lower: list[str]) -> list[str] | None:
    """One header from two rows, if a column's name spans several, as dE over CIELAB and CMC."""
    if sum(bool(key(x)[0]) for x in upper) < 2 or any(
        key(x)[0] not in (None, READY) for x in lower
    ):
        return None
    titles, lower = [*upper, *[""] * len(lower)], [*lower, *[""] * len(upper)]
    for k in range(1, len(titles)):
        titles[k] = titles[k] or (titles[k - 1] if lower[k] and lower[k - 1] else "")
    wide = [bool(key(x)[0] and below) and titles.count(x) > 1 for x, below in zip(titles, lower)]
    if any(is_number(x) for x, w in zip(lower, wide) if not w):
        return None  # a row of data
    if all(is_number(x) for x, w in zip(lower, wide) if w):
        return None
    return trimmed(
        [
            f"{x} {y}" if w else f"{x} ({y})" if x and y else x or y
            for x, y, w in zip(titles, lower, wide)
        ]
    )


def trimmed(cells: Sequence[Any]) -> list[str]:
    names = list(map(text, cells))
    return names[: max((k + 1 for k, x in enumerate(names) if x), default=0)]


def _header(
    sheet: Sheet, mapped: dict[str, str], models: Sequence[str], spaces: Sequence[str]
) -> tuple[float, int, Layout | str]:
    """The best row of a sheet: how good it is, its number, and its meaning or what it lacks."""
    best: tuple[float, int, Layout | str] = (0, 0, "")
    above: list[str] = []
    for (number, cells), (after, lower) in zip(sheet.top, [*sheet.top[1:], (0, [])]):
        names = trimmed(cells[sheet.separator == " " and cells[:1] == ["#"] :])  # as NumPy writes
        if not names or sum(map(is_number, names)) > len(names) / 2:
            above = names or above
            continue
        comment = text(cells[0]).startswith("#")
        if not comment and (spanned := _spanned(names, trimmed(lower))):
            number, names = after, spanned
        for row in names, _joined(above, names):
            keys = _keys(row, mapped, models)
            if layout := headers.layout(row, keys, spaces):
                score = COMPLETE - comment + (len(layout.required) > 2) / 2
                if score > best[0] or (comment and score == best[0]):  # the last such comment
                    best = score, number, layout
            else:
                nearness, lack = headers.nearest(row, keys)
                if (score := PARTIAL + nearness + (len(row) > 1) - 2 * comment) > best[0]:
                    best = score, number, lack
        if best[0] >= COMPLETE:
            break
        above = names
    return best


def _first_data(sheet: Sheet, width: int) -> int | None:
    """Without a header, the first row that is not a title. A row with a bad cell is data."""
    top = [(n, x) for n, cells in sheet.top if (x := trimmed(cells)) and not x[0].startswith("#")]
    if not any(len(x) == width and any(map(is_number, x)) for _, x in top):
        return None
    return next(
        n
        for n, x in top
        if is_number(x[0]) or sum(map(is_number, x)) >= (1 if len(x) == width else 3)
    )


def locate(
    source: Any,
    names: Sequence[str] | Mapping[str, str],
    models: Sequence[str],
    sheet: str | None,
    spaces: Sequence[str] = (),
) -> tuple[Sheet, int, Layout]:
    """The sheet that has a table, the row above its data, and the meaning of its columns."""
    if isinstance(names, Mapping):
        names = [f"{x}={y}" for x, y in names.items()]
    names = list(map(text, names))
    mapped = {
        key(x.partition("=")[0])[0] or "": text(x.partition("=")[2]) for x in names if "=" in x
    }
    if "" in mapped or 0 < len(mapped) < len(names):
        raise InputError(
            "--columns takes either every column's name in order, or pairs such as dV=visual "
            "with our name, once each, on the left"
        )
    found, seen = [], []
    for candidate in sheets(source):
        seen.append(candidate)
        if sheet not in (None, candidate.name):
            continue
        if mapped or not names:
            found.append((*_header(candidate, mapped, models, spaces), candidate))
        elif not (layout := headers.layout(names, keys := _keys(names, {}, models), spaces)):
            raise InputError(f"--columns is incomplete: {headers.nearest(names, keys)[1]}")
        elif start := _first_data(candidate, len(names)):
            found.append((COMPLETE, start - 1, layout, candidate))
        if found and found[-1][0] >= COMPLETE and not candidate.name:
            break
    tables = [x[3] for x in found if x[3].name and isinstance(x[2], Layout)]
    if len(tables) > 1 or (sheet is not None and sheet not in [x.name for x in seen]):
        choices = ", ".join(
            f"{x.name!r}{' (hidden)' * bool(x.notes)}" for x in tables or seen if x.name
        )
        raise InputError(
            f"choose a sheet with --sheet: {choices}" if choices else "it has no sheets"
        )
    if names and not mapped and not found:
        raise InputError(f"--columns names {len(names)} columns, but no row of data has that many")
    score, number, meaning, chosen = max(found, key=lambda x: x[0], default=(0, 0, "", None))
    if isinstance(meaning, str) or chosen is None:
        fault = f"{f'row {number}' if number else 'this'} is no complete header: {meaning}"
        if score <= PARTIAL - 0.5:
            fault = (
                f"it has no header in its first {SEARCHED} rows, such as dV,dE or x,y,a,b,angle: "
                "name the columns in order with --columns"
            )
        if any(x.description.startswith("latin") for x in seen):
            fault += " (it is not valid UTF-8, so a Δ may be garbled)"
        raise InputError(fault)
    for header in filter(None, mapped.values()):
        if header.lower() not in map(str.lower, meaning.headers):
            present = ", ".join(meaning.headers)
            raise InputError(f"--columns names {header!r}, but its headers are {present}")
    return chosen, number, meaning


def below_header(sheet: Sheet, number: int, layout: Layout, how: list[str]) -> tuple[int, int]:
    """Take in a row of units. Give the first row of data, and 1 if R's row names lead it."""
    below = [
        (n, x) for n, x in sheet.top if n > number and trimmed(x) and not text(x[0]).startswith("#")
    ]
    numeric = layout.numeric
    candidate = below[0][1] if below[1:] else []
    units = {name: "".join(map(text, candidate[k : k + 1])) for name, k in numeric.items()}
    worded = any(re.search(r"[^\d\se.,+-]|^-+$", x) for x in units.values())
    is_data = any(x in MISSING_LABELS or re.match(VALUE, x) for x in units.values())
    if candidate and 0 not in numeric.values():  # a row that has a name of its own is data
        is_data |= not re.fullmatch(NO_NAME, text(candidate[0]))
    if worded and not is_data:
        layout.units |= {name: x.lower() for name, x in units.items() if x.strip("-–()[]")}
        number, _ = below.pop(0)
        how.append(f"units in row {number}")
    if "rad" in layout.units.get("angle", ""):
        raise InputError("its angles are in radians, and must be in degrees")
    sizes = [
        x for x in layout.columns if x[0] == "g" or ("angle" in layout.columns and x in ("a", "b"))
    ]
    if len({layout.units[x].strip("()[]") for x in sizes}) > 1:
        raise InputError(f"its columns {', '.join(sizes)} have different units")
    header = next((x for n, x in sheet.top if n == number and sheet.separator), [])
    if len(header) != len(layout.headers) or {len(x) for _, x in below} != {len(header) + 1}:
        return number + 1, 0
    first = [text(x[0]) for _, x in below]
    counted = first in ([str(k + offset) for k in range(len(first))] for offset in (0, 1))
    if any(x[-1] is not None for _, x in below):
        named = len(set(first)) == len(first) and (
            sheet.quoted or counted or not any(map(is_number, first))
        )
        how += ["row names in the first column"] * named
        return number + 1, int(named)
    if counted and len(header) - 1 not in layout.used:
        raise InputError(
            "its rows have a cell more than its header, and may start with R's row names: head "
            "that column, or remove the last separators"
        )
    return number + 1, 0
