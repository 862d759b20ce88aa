"""The experiment that the columns of a table describe. Values that cannot be used are refused."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation import axes
from colormeasures.evaluation.experiment import (
    LUMINANCE,
    ColourPairs,
    Differences,
    Experiment,
    Groups,
    Mask,
    Note,
    Tensors,
)
from colormeasures.evaluation.models.predictions import OWN, NeedsColoursError, asked_for
from colormeasures.evaluation.reading import advice, guesses, illumination
from colormeasures.evaluation.reading.kinds import Kind, Layout, Slots
from colormeasures.evaluation.reading.naming import Naming
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.shapes import along_axes, tensors_of
from colormeasures.evaluation.reading.words import DEGREES, RADIANS, bears_a_models_name
from colormeasures.evaluation.spaces import NOT_NEGATIVE

ANGLES = "angle", "h", "h1", "h2"  # the keys of columns in degrees


def experiment_of(table: Columns, options: Options) -> Experiment:
    kind = table.layout.kind
    _check_values(table)
    _check_angles(table)
    described = kind.name
    if kind.space:
        described += f" in {space_of(kind)}"
    if options.axes and ("g11" not in table or axes.parse(options.axes).space != kind.space):
        given = " given by their semi-axes" if "angle" in table else ""
        raise InputError(
            f"--axes {options.axes} is for a tensor's elements in "
            f"{axes.parse(options.axes).space}, but it has {described}{given}"
        )
    experiment = _observed(table, options)
    return replace(
        experiment,
        weights=table.get("weight"),
        centres=table.labels.get("centre"),
        subsets=_subsets(table),
        notes=(*table.notes, Note(f"Rows: {len(table.rows)}, of {described}."), *experiment.notes),
    )


def _observed(table: Columns, options: Options) -> Experiment:
    """Without its weights and labels, which every kind has alike."""
    kind = table.layout.kind
    if not kind.space:
        check_models(table.layout, options)
        return _differences(table, options)
    if not kind.has_pairs:
        return _tensors(table, options)
    if illumination.is_cielab(table) or illumination.gives_a_white(table, options):
        return _pairs(table, options)
    lack = "its colours need a white: add columns X0, Y0, Z0, or give --white"
    for offer in guesses.whites_to_offer(table):
        lack += f". {offer[0].upper()}{offer[1:].removesuffix('.')}"
    if (
        not table.layout.ready
        or options.has_function
        or illumination.formulas_asked(table, options)
    ):
        raise InputError(lack)
    return _differences(table, options).noting(Note(f"only ΔE is scored, as {lack}.", warning=True))


def check_models(layout: Layout, options: Options) -> None:
    """Each must be a formula that the table allows, or one of its columns."""
    for model in options.models:
        try:
            asked_for(model, ready_labels(layout), has_colours=bool(layout.kind.space))
        except NeedsColoursError as error:
            raise InputError(f"{error}, {advice.on_no_colours(Naming.of(options))}") from None


def space_of(kind: Kind) -> str:
    return {"uv": "u′v′", "uvY": "u′v′Y"}.get(kind.space, kind.space)


def _subsets(table: Columns) -> Groups | None:
    """One that has the label of a centre is renamed, as from 1 to "subset 1": both are parts."""
    subsets, centres = table.labels.get("subset"), table.labels.get("centre")
    if subsets is None or centres is None:
        return subsets
    of_centres, labels = set(centres.labels), []
    taken = of_centres | set(subsets.labels)
    for label in subsets.labels:
        if label in of_centres:
            while label in taken:
                label = f"subset {label}"
            taken.add(label)
        labels.append(label)
    return Groups(subsets.codes, tuple(labels))


def ready_labels(layout: Layout) -> dict[str, int]:
    """A column that bears a model's name must not pass for that model computed from the colours."""
    labels = {}
    for k in layout.ready:
        header = layout.headers[k]
        is_ambiguous = layout.kind.space and bears_a_models_name(header)
        labels[header + OWN if is_ambiguous else header] = k
    return labels


def _ready(table: Columns) -> dict[str, FloatArray]:
    return {label: table.numbers[k] for label, k in ready_labels(table.layout).items()}


def _stacked(table: Columns, slots: Slots) -> FloatArray:
    return np.column_stack([table[slot.key] for slot in slots])


def _differences(table: Columns, options: Options) -> Differences:
    differences = Differences(rows=table.rows, observed=table["dV"], ready=_ready(table))
    if options.white is None:
        return differences
    return differences.noting(Note("The white is not used: the table has no colours."))


def colours_of(table: Columns) -> tuple[FloatArray, FloatArray]:
    """The standard and the sample of each pair."""
    kind = table.layout.kind
    if not kind.offsets:
        return _stacked(table, kind.first), _stacked(table, kind.second)
    given, offsets = _stacked(table, kind.first or kind.second), _stacked(table, kind.offsets)
    return (given, given + offsets) if kind.first else (given - offsets, given)


def _pairs(table: Columns, options: Options) -> ColourPairs:
    conditions, notes = illumination.conditions_of(table, options)
    first, second = colours_of(table)
    return ColourPairs(
        rows=table.rows,
        observed=table["dV"],
        first=first,
        second=second,
        space=table.layout.kind.space,
        conditions=conditions,
        ready=_ready(table),
    ).noting(*notes, *_on_roles(table))


def _on_roles(table: Columns) -> Iterator[Note]:
    """Unless the headers are numbered, which says it all."""
    kind = table.layout.kind
    if kind.offsets and kind.first:
        yield Note(
            f"The standard is {table.listed(kind.first)}, and the sample is that plus the offsets. "
            "If those columns hold the sample, head them as in 'Sample L*'."
        )
    elif kind.offsets:
        yield Note(
            f"The sample is {table.listed(kind.second)}, and the standard is that less the offsets."
        )
    elif table.layout.name(kind.first[0].key).role != "1":
        yield Note(f"The standard is {table.listed(kind.first)}.")


def _tensors(table: Columns, options: Options) -> Tensors:
    conditions, notes = illumination.conditions_of(table, options)
    kind = table.layout.kind
    colours = _stacked(table, kind.first)
    if colours.shape[1] == 2:
        luminance = table.get("Y")
        if luminance is None:
            luminance = LUMINANCE / 100 * conditions.white[:, 1]
            notes.append(Note(f"Assuming Y = {LUMINANCE:g} of 100; a column Y sets another."))
        colours = np.column_stack([colours, luminance])
    tensors = Tensors(
        rows=table.rows,
        observed=tensors_of(table),
        colours=colours,
        frame=kind.space,
        conditions=conditions,
        notes=tuple(notes),
    )
    if "g11" in table:
        return along_axes(tensors, table.layout, options.axes)
    return tensors


def _require(table: Columns, column: int, good: Mask, fault: str) -> None:
    if not good.all():
        k = good.argmin()
        raise InputError(f"{table.place(column).of(k)}: {table.numbers[column][k]:g} {fault}")


def _check_values(table: Columns) -> None:
    layout = table.layout
    for k, values in table.numbers.items():
        valid = NOT_NEGATIVE if k in layout.ready else layout.slots[k].valid
        _require(table, k, abs(values) < 1e100, "is too large")
        _require(table, k, (values >= valid.low) & (values <= valid.high), valid.fault)
    for x, y in ("x", "y"), ("x1", "y1"), ("x2", "y2"):
        if x in table:  # published values are rounded
            _require(table, layout.columns[y], table[x] + table[y] < 1.001, "makes x + y exceed 1")


def _check_angles(table: Columns) -> None:
    for key in ANGLES:
        if key not in table:
            continue
        name, angles = table.layout.name(key), table[key]
        if name.is_in(RADIANS):
            raise InputError("its angles are in radians, and must be in degrees")
        in_degrees = name.is_in(DEGREES) or "°" in name.unit
        if not in_degrees and abs(angles).max() < 6.3 and (angles % 1).any():
            raise InputError(
                "its angles are all below 2π, as if in radians: convert them to degrees or, if "
                f"they are in degrees, head the column '{table.header(key)} (deg)'"
            )
