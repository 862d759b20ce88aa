"""What the columns of a user's table mean: its colours, whites and tensors, checked for sense."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from colormeasures import eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation import axes as conventions
from colormeasures.evaluation.experiment import (
    LUMINANCE,
    ColourPairs,
    Conditions,
    Differences,
    Experiment,
    Groups,
    Note,
    Tensors,
)
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.models.metric import metric_tensor
from colormeasures.evaluation.models.predictions import OWN
from colormeasures.evaluation.reading.headers import MODEL, UNIT, WHITE, Layout
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.reader import Columns, read
from colormeasures.evaluation.whites import White, white_point
from colormeasures.tensors import tensor_from_axes


def interpreted(source: Any, options: Options) -> Experiment:
    asked = conventions.parse(options.axes) if options.axes else None
    table = read(
        source, options.columns, options.models, options.sheet, [asked.space] if asked else []
    )
    layout, white = table.layout, options.white
    _check_ranges(table)
    get = {name: table.values[k] for name, k in layout.columns.items()}

    def stack(names: Sequence[str]) -> FloatArray:
        return np.stack([get[name] for name in names], axis=-1)

    def groups(name: str) -> Groups | None:
        return Groups(get[name].astype(np.intp), tuple(table.names[name])) if name in get else None

    space = f" in {layout.space}".replace("uv", "u′v′") if layout.space else ""
    notes = [*table.notes, f"Rows: {len(table.rows)}, of {layout.kind}{space}."]
    notes += _check_last_row(table)
    common: dict[str, Any] = {
        "rows": table.rows,
        "weights": get.get("weight"),
        "centres": groups("centre"),
        "subsets": groups("subset"),
    }
    ready = {label(header, layout): table.values[k] for header, k in layout.ready.items()}
    if "weight" in get and not get["weight"].any():
        raise InputError("all its weights are zero")
    if asked and ("g11" not in get or asked.space != layout.space):
        raise InputError(
            f"--axes {options.axes} is for a tensor's elements in {asked.space}, but it has "
            f"{layout.kind}{space}{' given by their semi-axes' if 'angle' in get else ''}"
        )
    if layout.kind == "differences":
        if white is not None:
            notes.append("The white is not used: the table has no colours.")
        return Differences(observed=get["dV"], ready=ready, **common).noting(
            *map(Note.parsed, notes)
        )
    own = stack(WHITE) if "X0" in get else None
    whites = np.broadcast_to(
        _find_white(own, table, white, options.models, ready, notes), (len(table.rows), 3)
    )
    common["conditions"] = Conditions(whites, {x: get[x] for x in ("la", "yb") if x in get})
    if layout.space in ("xy", "uv") and "Y" not in get:
        get["Y"] = LUMINANCE / 100 * whites[:, 1]
        notes.append(f"Assuming Y = {LUMINANCE:g} of 100; a column Y sets another.")
    if (luminance := get.get("Y1", get.get("Y"))) is not None:
        named = "X0" not in get and (white is None or isinstance(white, str))
        notes += _check_scale(luminance / whites[:, 1], named)
    common["notes"] = tuple(map(Note.parsed, notes))
    if layout.kind == "pairs":
        first, second = stack(layout.required[1:4]), stack(layout.required[4:7])
        return ColourPairs(
            observed=get["dV"],
            first=first,
            second=second,
            space=layout.space,
            ready=ready,
            **common,
        )
    colours = stack([*layout.required[:2], "Y"] if "Y" in get else layout.required[:3])
    data = Tensors(observed=_tensors(get, layout), colours=colours, frame=layout.space, **common)
    if fault := first_fault(data.observed):
        raise InputError(f"row {table.rows[fault[0][0]]}: the tensor {fault[1]}")
    if "g11" not in get:
        return data
    notes = []
    return _set_axes(data, layout, asked, notes).noting(*map(Note.parsed, notes))


def label(header: str, layout: Layout) -> str:
    """A column that bears a model's name must not pass for that model computed from the colours."""
    bare = re.sub(r"[\s_.*-]", "", re.sub(UNIT, "", header)).lower()
    return header + OWN if layout.space and re.fullmatch(MODEL, bare) else header


def _find_white(
    own: FloatArray | None,
    table: Columns,
    white: White | None,
    models: Sequence[str],
    ready: Mapping[str, FloatArray],
    notes: list[str],
) -> FloatArray:
    names = table.names.get("illuminant", [])
    if white is not None and (own is not None or names[1:]):
        raise InputError("it has a white in each row, so leave out --white")
    if own is not None:
        notes += ["The whites are X0, Y0, Z0, whatever the illuminants' names."] * bool(names)
    elif white is not None:
        own = white_point(white)
        notes += [
            f"Warning: --white replaces the table's illuminant {x}."
            for x in names
            if x != str(white)
        ]
    elif names:
        codes, whites = table.values[table.layout.columns["illuminant"]].astype(int), []
        for k, name in enumerate(names):
            try:
                whites.append(white_point(name))
            except ValueError as error:
                raise InputError(
                    f"row {table.rows[(codes == k).argmax()]}: {error}. Give columns X0, Y0, "
                    "Z0, or ignore this one with --columns illuminant="
                ) from None
        own = np.array(whites)[codes]
        notes.append(
            f"Each row's white is its illuminant: {', '.join(names)}. The observer is 2° unless "
            "the name ends in /10."
        )
    elif table.layout.kind == "pairs" and table.layout.space != "cielab":
        raise InputError("its colours need a white: add columns X0, Y0, Z0, or give --white")
    else:
        own = white_point("D65")
        bare = {x.partition(":")[0].lower() for x in models} - {x.lower() for x in ready}
        if table.layout.space not in ("ab", "cielab") or bare - {
            name for name, x in FORMULAS.items() if x.on_cielab
        }:
            notes.append("Assuming white D65; --white sets another.")
    return own


def _check_scale(relative: FloatArray, named: bool) -> list[str]:
    """Colours on 0 to 1 against a white of 100, or the reverse, would score without a fault."""
    advice = "give the white's X,Y,Z on the scale of the colours"
    if np.median(relative) > 2:
        raise InputError(f"most Y are over twice the white's: {advice}")
    if relative.max() <= 0.01 and named:
        raise InputError(f"no Y exceeds 1, but a named white has Y = 100: {advice} with --white")
    dark = f"Warning: no Y exceeds 1% of the white's. Unless all are that dark, {advice}."
    return [dark] if relative.max() <= 0.01 else []


def _check_last_row(table: Columns) -> list[str]:
    """A total or a mean may bear any label, or none."""
    numeric = table.layout.numeric.values()
    columns = [x for k in numeric if len(x := table.values[k]) > 3 and np.ptp(x[:-1])]
    for name, summary in ("total", np.sum), ("mean", np.mean):
        if columns[1:] and all(np.isclose(x[-1], summary(x[:-1]), 1e-6, 0) for x in columns):
            return [
                f"Warning: row {table.rows[-1]} equals the {name} of the rows above it, and is "
                "scored as data. Remove it if it is a summary."
            ]
    return []


def _check_ranges(table: Columns) -> None:
    columns = table.layout.columns
    axes = ("a", "b", "a/b") if "angle" in columns else ()
    has_unit = table.layout.units.get("angle")
    for name, k in [*columns.items(), *(("dV", k) for k in table.layout.ready.values())]:
        x = table.values[k]
        table.require(k, abs(x) < 1e100, "is too large")
        if name in ("u'", "v'"):
            table.require(k, (x > 0) & (x < 0.7), "is not a chromaticity, between 0 and 0.7")
        elif name[0] in "xy" and name != "yb":
            table.require(k, (x > 0) & (x < 1), "is not a chromaticity, between 0 and 1")
            if name[0] == "y":  # published values are rounded
                total = x + table.values[columns["x" + name[1:]]]
                table.require(k, total < 1.001, "makes x + y exceed 1")
        elif name == "angle" and not has_unit and abs(x).max() < 6.3 and (x % 1).any():
            raise InputError(
                "its angles are all below 2π, as if in radians: convert them to degrees, "
                "or head the column 'angle (deg)'"
            )
        elif name in (*WHITE, "Y", "la", "yb", *axes):
            table.require(k, x > 1e-50, "is not positive")
        elif name in ("dV", "weight") or name[0] in "XYZL":
            table.require(k, x >= 0, "is negative")


def _tensors(get: dict[str, FloatArray], layout: Layout) -> FloatArray:
    if "angle" in get:
        b = get["b"] if "b" in get else get["a"] / get["a/b"]
        return tensor_from_axes(get["a"], b, np.radians(get["angle"]))
    n = 2 if layout.kind == "ellipses" else 3
    elements = []
    for i, j in product(range(1, n + 1), repeat=2):
        name = f"g{i}{j}" if f"g{i}{j}" in get else f"g{j}{i}"
        doubled = str(layout.keys[layout.columns[name]]).startswith("2")
        elements.append(get[name] / (2 if doubled else 1))
    return np.stack(elements, axis=-1).reshape(-1, n, n)


def _set_axes(
    data: Tensors, layout: Layout, asked: conventions.Axes | None, notes: list[str]
) -> Tensors:
    """Put the elements in the order of the space, and warn if other axes seem to be meant."""
    given, axes = data.observed, asked or conventions.parse(conventions.DEFAULTS[data.frame])
    numbered = layout.keys[layout.columns["g11"]] == "g11"

    def ordered(axes: conventions.Axes) -> FloatArray:
        return given[:, axes.order][:, :, axes.order] if numbered else given

    data = replace(data, observed=ordered(axes), stretch=axes.stretch(data.colours))
    notes.append(f"Axes of the tensors' elements: {axes.text.replace(',', ', ')}.")
    if asked or data.kind != "ellipsoids":
        return data
    columns = ",".join(
        x.strip("*") for x in sorted(layout.required[:3], key=layout.columns.__getitem__)
    )
    if numbered and columns != axes.text:
        notes.append(
            "Warning: the centre's columns are in another order. If the indices 1, 2, 3 follow "
            f"that, give --axes {columns}."
        )
    if {"L", "a*", "x", "Y"} <= set(layout.keys) and numbered:
        notes.append(
            "Warning: it has centres in xyY too. If the elements are in xyY, give --axes x,y,Y."
        )
    some = data.select(slice(0, 100))
    try:  # any good formula will do, as a wrong axis costs far more than its errors
        g_ref = metric_tensor(
            "ciede2000", some.colours, space=data.frame, white=some.conditions.white
        )
        scores = {
            x.text: pooling.pool(
                eigenvalue.d_ev, ordered(x)[:100], g_ref * x.stretch(some.colours)
            ).value
            for x in (axes, *map(conventions.parse, conventions.USUAL[data.frame]))
        }
    except ValueError:
        return data
    if scores[best := min(scores, key=scores.__getitem__)] < 0.75 * scores[axes.text]:
        notes.append(
            f"Warning: along these axes CIEDE2000 has d_ev = {scores[axes.text]:.2f}, but with "
            f"--axes {best} it has {scores[best]:.2f}. Check which axes the table's source uses."
        )
    elif scores[axes.text] > 1.5:
        notes.append(
            f"Warning: CIEDE2000 has d_ev = {scores[axes.text]:.2f}, which is implausible. If "
            "the table's source uses other axes, give --axes."
        )
    return data
