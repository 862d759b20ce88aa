"""The tensors of a table, from semi-axes or from elements, and the axes of those elements."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from colormeasures import eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation.axes import DEFAULTS, USUAL, Axes, parse
from colormeasures.evaluation.experiment import Note, Tensors
from colormeasures.evaluation.models.metric import metric_tensor
from colormeasures.evaluation.reading.kinds import Layout
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.spaces import FRAMES
from colormeasures.tensors import tensor_from_axes

TRIED = 100  # rows on which other axes are tried
MUCH_BETTER, IMPLAUSIBLE = 0.75, 1.5  # a ratio of two values of d_ev, and a value
# In brackets, these may only name an axis or an element. Any other word may be a unit.
LABEL = r"\b([a-f]|(semi-?)?(major|minor)|long|short|axis)\b"


def tensors_of(table: Columns) -> FloatArray:
    _check_units(table)
    g = _from_semi_axes(table) if "angle" in table else _from_elements(table)
    if fault := first_fault(g):
        (index,), why = fault
        raise InputError(f"row {table.rows[index]}: the tensor {why}")
    return g


def _check_units(table: Columns) -> None:
    layout = table.layout
    sizes = {k: slot.key for k, slot in layout.slots.items() if slot.is_a_size}
    names = {k: layout.name(key) for k, key in sizes.items()}
    if len({name.unit for name in names.values()}) == 1:
        return
    fault = f"its columns {', '.join(layout.headers[k] for k in sizes)} have different units"
    if len({re.sub(LABEL, "", name.unit).strip(" ,;") for name in names.values()}) > 1:
        raise InputError(f"{fault}: convert them to one, and head them alike")
    if not all(name.mapped_as for name in names.values()):
        option = table.renaming({k: name.quantity for k, name in names.items()})
        raise InputError(f"{fault}. If the brackets only label them, give {option}")


def _from_semi_axes(table: Columns) -> FloatArray:
    if "b" in table:
        b = table["b"]
    elif "a/b" in table:
        b = table["a"] / table["a/b"]
    else:
        b = table["a"] * table["b/a"]
    return tensor_from_axes(table["a"], b, np.radians(table["angle"]))


def _from_elements(table: Columns) -> FloatArray:
    n = len(FRAMES[table.layout.kind.space].axes)
    g = np.empty((len(table.rows), n, n))
    for i, j in product(range(n), repeat=2):
        key = f"g{i + 1}{j + 1}"
        if key not in table:
            key = f"g{j + 1}{i + 1}"
        is_doubled = table.layout.name(key).quantity.startswith("2")
        g[:, i, j] = table[key] / 2 if is_doubled else table[key]
    return g


def along_axes(given: Tensors, layout: Layout, asked: str | None) -> Tensors:
    """With the elements in the order of the frame, and warnings if they seem to be misread."""
    axes = parse(asked or DEFAULTS[given.frame])
    numbered = layout.name("g11").quantity == "g11"  # names such as gab settle the order
    listed = axes.text.replace(",", ", ")
    tensors = _taken_along(given, axes, numbered).noting(
        Note(f"Axes of the tensors' elements: {listed}.")
    )
    if axes.factor != 1 or axes.logarithmic:
        tensors = replace(tensors, axes=f"({listed})")
    others = []
    doubts: list[str] = []
    if not asked and given.kind == "ellipsoids":
        others = list(map(parse, USUAL[given.frame]))
        if numbered:
            doubts += _on_columns(layout, axes)
    doubts += _on_plausibility(given.select(slice(TRIED)), axes, others, numbered)
    return tensors.noting(*(Note(text, warning=True) for text in doubts))


def _taken_along(given: Tensors, axes: Axes, numbered: bool) -> Tensors:
    g = given.observed
    if numbered:
        g = g[:, axes.order][:, :, axes.order]
    return replace(given, observed=g, stretch=axes.stretch(given.colours))


def _on_columns(layout: Layout, axes: Axes) -> Iterator[str]:
    centre = sorted((slot.key for slot in layout.kind.first), key=layout.columns.__getitem__)
    order = ",".join(key.strip("*") for key in centre)
    if order != axes.text:
        yield (
            "the centre's columns are in another order. If the indices 1, 2, 3 follow that, give "
            f"--axes {order}."
        )


def _on_plausibility(
    given: Tensors, axes: Axes, others: list[Axes], numbered: bool
) -> Iterator[str]:
    """Any good formula will do, as a wrong axis or an inverse costs far more than its errors."""
    as_given, inverted = {}, {}
    try:
        g_ref = metric_tensor(
            "ciede2000", given.colours, space=given.frame, white=given.conditions.white
        )
        for tried in axes, *others:
            g = _taken_along(given, tried, numbered).observed
            stretched = g_ref * tried.stretch(given.colours)
            as_given[tried.text] = pooling.pool(eigenvalue.d_ev, g, stretched).value
            inverted[tried.text] = pooling.pool(eigenvalue.d_ev, _inverse(g), stretched).value
    except InputError:  # CIEDE2000 has no tensor there, which need not stop other models
        return
    own = as_given[axes.text]
    best, best_inverted = (min(x, key=x.__getitem__) for x in (as_given, inverted))
    has_several = len(given.rows) > 1  # one tensor may lie across the model's by chance
    explanations = []
    if as_given[best] < MUCH_BETTER * own:
        explanations.append(
            f"along these axes CIEDE2000 has d_ev = {own:.2f}, but with --axes {best} it has "
            f"{as_given[best]:.2f}. Check which axes the table's source uses."
        )
    if has_several and inverted[best_inverted] < MUCH_BETTER * own:
        opening = "The elements also" if explanations else "the elements"
        also = "" if best_inverted == axes.text else f" and with --axes {best_inverted}"
        explanations.append(
            f"{opening} look like covariances: CIEDE2000 has d_ev = {own:.2f}, but "
            f"{inverted[best_inverted]:.2f} with each matrix inverted{also}. If the table's "
            "source gives covariances, invert them first."
        )
    if explanations:
        yield " ".join(explanations)
    elif others and own > IMPLAUSIBLE:
        yield (
            f"CIEDE2000 has d_ev = {own:.2f}, which is implausible. If the table's source uses "
            "other axes, give --axes."
        )


def _inverse(g: FloatArray) -> FloatArray:
    inverse = np.linalg.inv(g)
    return np.asarray((inverse + inverse.mT) / 2)
