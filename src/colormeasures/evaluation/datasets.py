"""Experiments to score models on: from a user's file, or MacAdam's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation.headers import WHITE
from colormeasures.evaluation.models import ON_CIELAB, TITLES, White, colour_science, white_point
from colormeasures.evaluation.reader import Columns, read
from colormeasures.tensors import tensor_from_axes

LUMINANCE = 48.0  # Y for ellipses that give none, where the white has 100


@dataclass
class Dataset:
    kind: str
    space: str
    rows: NDArray[np.int64]  # in the file, for messages
    observed: FloatArray  # ΔV, or tensors
    colours: list[FloatArray]  # the two of each pair, or the centres, or none
    white: FloatArray | None = None
    weights: FloatArray | None = None
    ready: dict[str, FloatArray] = field(default_factory=dict)
    centres: FloatArray | None = None  # indices into labels
    labels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def title(self, model: str) -> str:
        """A built-in model as it is published, and a user's column as it is headed."""
        return model if model in self.ready else TITLES[model]


def macadam1942(white: White = "C", luminance: float = LUMINANCE) -> Dataset:
    """The 25 observed ellipses of MacAdam, JOSA 32, 247 (1942), as colour-science has them."""
    x, y, a, b, angle = colour_science().models.DATA_MACADAM_1942_ELLIPSES[:, :5].T
    g, xyz = tensor_from_axes(a / 1000, b / 1000, np.radians(angle)), white_point(white)
    centres = np.stack([x, y, np.full_like(x, luminance / 100 * xyz[1])], axis=-1)
    notes = [
        f"MacAdam's observed ellipses, assuming white {white!s} and Y = {luminance:g} of 100.",
        "FMC-1 was fitted to these very ellipses, so its rank is no independent test.",
    ]
    return Dataset("ellipses", "xy", np.arange(1, len(g) + 1), g, [centres], xyz, notes=notes)


def from_file(
    path: str | Path,
    models: Sequence[str] = (),
    white: White | None = None,
    columns: Sequence[str] = (),
    sheet: str | None = None,
) -> Dataset:
    try:
        return _dataset(read(Path(path), columns, models, sheet), models, white)
    except (ValueError, OSError) as error:
        raise ValueError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _dataset(table: Columns, models: Sequence[str], white: White | None) -> Dataset:
    layout = table.layout
    _check_ranges(table)
    get = {name: table.values[k] for name, k in layout.columns.items()}

    def stack(names: Sequence[str]) -> FloatArray:
        return np.stack([get[name] for name in names], axis=-1)

    space = f" in {layout.space}" if layout.space else ""
    notes = [*table.notes, f"Rows: {len(table.rows)}, of {layout.kind}{space}."]
    data = Dataset(
        layout.kind, layout.space, table.rows, get.get("dV", np.empty(0)), [], notes=notes
    )
    data.weights, data.centres, data.labels = get.get("weight"), get.get("centre"), table.labels
    data.ready = {header: table.values[k] for header, k in layout.ready.items()}
    if data.weights is not None and not data.weights.any():
        raise ValueError("all its weights are zero")
    if layout.kind == "differences":
        notes += ["The white is not used: the table has no colours."] * (white is not None)
        return data
    if "X0" in get:
        if white is not None:
            raise ValueError("it has a white in each row, so leave out --white")
        data.white = stack(WHITE)
    elif white is None and layout.kind == "pairs" and layout.space != "cielab":
        raise ValueError("its colours need a white: add columns X0, Y0, Z0, or give --white")
    else:
        data.white = white_point("D65" if white is None else white)
        matters = layout.space in ("xy", "xyY") or not set(models) <= {*ON_CIELAB, *data.ready}
        notes += ["Assuming white D65; --white sets another."] * (white is None and matters)
    if layout.space == "xy" and "Y" not in get:
        get["Y"] = np.ones(len(table.rows)) * LUMINANCE / 100 * data.white[..., 1]
        notes.append(f"Assuming Y = {LUMINANCE:g} of 100; a column Y sets another.")
    if layout.kind == "pairs":
        data.colours = [stack(layout.required[1:4]), stack(layout.required[4:7])]
    else:
        data.colours = [stack("xyY" if layout.space == "xy" else layout.required[:3])]
        data.observed = _tensors(get, 2 if layout.kind == "ellipses" else 3)
        if fault := first_fault(data.observed):
            raise ValueError(f"row {table.rows[fault[0][0]]}: the tensor {fault[1]}")
    if (luminance := get.get("Y1", get.get("Y"))) is not None:
        named = "X0" not in get and (white is None or isinstance(white, str))
        notes += _check_scale(luminance / data.white[..., 1], named)
    return data


def _check_scale(relative: FloatArray, named: bool) -> list[str]:
    """Colours on 0 to 1 against a white of 100, or the reverse, would score without a fault."""
    advice = "give the white's X,Y,Z on the scale of the colours"
    if np.median(relative) > 2:
        raise ValueError(f"most Y are over twice the white's: {advice}")
    if relative.max() <= 0.01 and named:
        raise ValueError(f"no Y exceeds 1, but a named white has Y = 100: {advice} with --white")
    dark = f"Warning: no Y exceeds 1% of the white's. Unless all are that dark, {advice}."
    return [dark] if relative.max() <= 0.01 else []


def _check_ranges(table: Columns) -> None:
    columns = table.layout.columns
    axes = ("a", "b", "a/b") if "angle" in columns else ()
    for name, k in [*columns.items(), *(("dV", k) for k in table.layout.ready.values())]:
        x = table.values[k]
        table.require(k, abs(x) < 1e100, "is too large")
        if name[0] in "xy":
            table.require(k, (x > 0) & (x < 1), "is not a chromaticity, between 0 and 1")
            if name[0] == "y":  # published values are rounded
                total = x + table.values[columns["x" + name[1:]]]
                table.require(k, total < 1.001, "makes x + y exceed 1")
        elif (
            name == "angle"
            and not table.layout.units[name]
            and abs(x).max() < 6.3
            and (x % 1).any()
        ):
            raise ValueError(
                "its angles are all below 2π, as if in radians: convert them to degrees, "
                "or head the column 'angle (deg)'"
            )
        elif name in (*WHITE, "Y", *axes):
            table.require(k, x > 1e-50, "is not positive")
        elif name in ("dV", "weight") or name[0] in "XYZL":
            table.require(k, x >= 0, "is negative")


def _tensors(get: dict[str, FloatArray], n: int) -> FloatArray:
    if "angle" in get:
        b = get["b"] if "b" in get else get["a"] / get["a/b"]
        return tensor_from_axes(get["a"], b, np.radians(get["angle"]))
    indices = range(1, n + 1)
    elements = [
        get[f"g{i}{j}" if f"g{i}{j}" in get else f"g{j}{i}"] for i in indices for j in indices
    ]
    return np.stack(elements, axis=-1).reshape(-1, n, n)
