"""Every measure that applies to a data set, for each model, and the F-tests between them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures import continuous, discrete, eigenvalue, geometric, pooling, transformed
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation import intervals as bootstrap
from colormeasures.evaluation.datasets import Dataset
from colormeasures.evaluation.metric import ERROR
from colormeasures.evaluation.predicting import predictions

__all__ = ["predictions", "score"]

MAX_POINTS = 1000  # beyond this many colour points, only the pooled values are kept
ON_PAIRS = "stress", "v_ab", "gamma_bar", "cv", "pf3", "r_bar", "v_m"
# A name carries its module where two modules have it.
ON_TENSORS = {"d_ev": eigenvalue.d_ev, "pant": geometric.pant} | {
    f"{module.__name__.split('.')[1]}.{name}": getattr(module, name)
    for module in (continuous, transformed)
    for name in module.__all__
}


def _row(
    measure: str, value: Any, scaling: str = "global", point: Any = None, note: Any = None
) -> Row:
    value = float(value) if np.isfinite(value) else None
    return {"measure": measure, "point": point, "scaling": scaling, "value": value, "note": note}


def _details(name: str, pooled: pooling.Pooled, labels: Sequence[str]) -> Iterator[Row]:
    if pooled.shape_error is not None:
        yield _row(f"{name}.shape_error", pooled.shape_error)
        yield _row(f"{name}.scale_spread", pooled.scale_spread)
    for scaling, values in ("global", pooled.at_global), ("local", pooled.local):
        if len(values) <= MAX_POINTS:
            yield from (_row(name, x, scaling, str(label)) for label, x in zip(labels, values))


def _undefined(name: str, data: Dataset, e: FloatArray) -> str | None:
    """Why a measure has no value, in the user's terms."""
    counted = data.counted
    for symbol, x in ("ΔV", data.observed), ("ΔE", e):
        if name in ("v_ab", "gamma_bar", "pf3") and not x.all():
            return f"it is a ratio, and {symbol} is 0 in row {data.rows[x.argmin()]}"
        if name == "r_bar" and np.ptp(x[counted]) <= 1e-14 * x[counted].max():
            return f"every {symbol} is equal, and a correlation with a constant has no value"
        if not x[counted].any():
            return f"every {symbol} is 0"
    return "it takes two pairs" if name == "v_m" and len(e[counted]) < 2 else None


def _by_centre(
    data: Dataset, e: FloatArray
) -> tuple[Callable[[pooling.Measure], pooling.Pooled], list[str]] | None:
    """What pools a measure over the centres that have weight, and their labels."""
    if data.centres is None:
        return None
    keep = data.counted
    e, v, centres = e[keep], data.observed[keep], data.centres[keep].astype(int)
    weights, present = None if data.weights is None else data.weights[keep], np.unique(centres)
    if not np.bincount(centres, e * v)[present].all():
        return None  # a centre whose differences are all zero has no scale factor of its own
    pool = partial(pooling.pool, first=e, second=v, weights=weights, centres=centres)
    return pool, [data.labels[k] for k in present]


def _on_pairs(data: Dataset, e: FloatArray) -> Iterator[Row]:
    by_centre = _by_centre(data, e)
    for name in ON_PAIRS:
        if note := _undefined(name, data, e):
            yield _row(name, np.nan, note=note)
            continue
        measure = getattr(discrete, name)
        yield _row(name, measure(e, data.observed, weights=data.weights))
        if by_centre and name not in ("pf3", "v_m"):
            pool, labels = by_centre
            yield from _details(name, pool(measure), labels)


def _constant(values: NDArray[Any], data: Dataset) -> bool:
    """To within the error of a model's tensor, over the points that have weight."""
    counted = values[data.counted]
    return bool(np.ptp(counted) <= 10 * ERROR * counted.max() + ERROR * (values.ndim == 1))


def _on_tensors(data: Dataset, g_ref: FloatArray) -> Iterator[Row]:
    pools, labels = {}, data.rows[:MAX_POINTS].astype(str).tolist()
    sides = {"the model's": g_ref, "the observed": data.observed}
    round_side = next((x for x, g in sides.items() if _constant(np.linalg.eigvalsh(g), data)), "")
    for name, measure in ON_TENSORS.items():
        if measure is transformed.sampled and data.kind != "ellipses":
            continue
        if measure is continuous.r_bar and round_side:
            why = (
                f"{round_side} {data.kind} are round and of one size, and a constant has no "
                "correlation"
            )
            yield _row(name, np.nan, note=why)
            continue
        pooled = pools[measure] = pooling.pool(measure, data.observed, g_ref, weights=data.weights)
        for row in _row(name, pooled.value), *_details(name, pooled, labels):
            if row["value"] is None:
                row["note"] = "a circle or a ball has no correlation"
            elif row["value"] < ERROR:  # a perfect match, whose F-test would divide by noise
                row["value"] = 0.0
            yield row
    if transformed.sampled in pools:  # the paper's ρ
        a, b = pools[eigenvalue.d_ev].at_global, pools[transformed.sampled].at_global
        if _constant(a, data) or _constant(b, data):
            yield _row("correlation", np.nan, note="the points' values are all equal")
        else:
            yield _row("correlation", 1 - discrete.r_bar(a, b, weights=data.weights))


def _tests(
    data: Dataset, values: dict[str, float], measure: str, notes: list[str]
) -> Iterator[Row]:
    count = len(data.rows) if data.weights is None else pooling.effective_count(data.weights)
    if data.weights is not None and len(values) > 1 and count != len(data.rows):
        units = "points" if measure == "d_ev" else "pairs"
        notes.append(
            f"With these weights the F-test counts {count:.1f} effective {units}, by Kish's "
            "(Σw)² / Σw²."
        )
    for (first, a), (second, b) in combinations(values.items(), 2):
        if measure == "d_ev":
            test = pooling.f_test_d_ev(a, b, count, dimension=data.observed.shape[-1])
        elif count >= 2:
            test = pooling.f_test_stress(a, b, count)
        else:
            continue
        better = (first if a < b else second) if test.significant else None
        numbers = {k: x if np.isfinite(x) else None for k, x in asdict(test).items()}
        yield {"measure": measure, "first": first, "second": second, **numbers, "better": better}


def _rows(data: Dataset, predicted: dict[str, FloatArray]) -> list[Row]:
    each = _on_pairs if data.observed.ndim == 1 else _on_tensors
    return [{"case": model, **row} for model, x in predicted.items() for row in each(data, x)]


def _parts(data: Dataset, predicted: dict[str, FloatArray]) -> Iterator[Row]:
    """Each subset and each centre at its own scale factor. Failing those, each tensor."""
    groupings = [(data.subsets, data.subset_labels), (data.centres, data.labels)]
    if data.observed.ndim > 1 and data.subsets is None:
        labels = data.labels or [f"row {k}" for k in data.rows]
        groupings = [(np.arange(len(data.rows), dtype=float), labels)]
    if not any(labels for _, labels in groupings):
        raise InputError("--parts needs a column subset or centre")
    if sum(len(labels) for _, labels in groupings) > MAX_POINTS:
        raise InputError(
            f"--parts gives at most {MAX_POINTS} parts: group the rows with a column subset"
        )
    for codes, labels in groupings:
        for k, label in enumerate(labels if codes is not None else ()):
            part = data.select(rows := codes == k)
            part.centres = None
            if len(part.rows) and (part.weights is None or part.weights.any()):
                found = _rows(part, {model: x[rows] for model, x in predicted.items()})
                yield from (
                    x | {"point": label, "scaling": "part"} for x in found if x["point"] is None
                )


def _add_intervals(table: Table, data: Dataset, predicted: dict[str, FloatArray]) -> None:
    resampled, whole = bootstrap.resampled(data, predicted), table.select(point=None)
    values = {(x["case"], x["measure"]): x["value"] for x in whole if x["value"] is not None}
    resampled = {key: x for key, x in resampled.items() if key in values}
    for row in table.rows:
        row["low"] = row["high"] = None
    for row in whole:
        row |= bootstrap.bounds(resampled.get((row["case"], row["measure"])))
    table.metadata["differences"] = [
        {
            "measure": measure,
            "first": a,
            "second": b,
            "value": values[a, measure] - values[b, measure],
        }
        | bootstrap.bounds(resampled[a, measure] - resampled[b, measure])
        for measure in dict.fromkeys(measure for _, measure in resampled)
        for a, b in combinations([model for model in predicted if (model, measure) in resampled], 2)
    ]
    units = "pairs" if data.observed.ndim == 1 else "colour points"
    within = " within each subset" * (units == "pairs" and data.subsets is not None)
    notes = [f"The 95% intervals are from {bootstrap.RESAMPLES} resamples of the {units}{within}."]
    if len(data.rows) < bootstrap.FEW:
        notes.append(
            f"With only {len(data.rows)} {units} they are too narrow, and hold the true value "
            "less often than 95%."
        )
    table.metadata["notes"] += notes


def score(
    data: Dataset, predicted: dict[str, FloatArray], intervals: bool = False, parts: bool = False
) -> Table:
    """Rows by model (`case`), measure and colour point; the point is null for the whole set."""
    notes = list(data.notes)
    rows = _rows(data, predicted) + (list(_parts(data, predicted)) if parts else [])
    table = Table(rows, {"kind": data.kind, "notes": notes, "equations": [74, 87, 91]})
    table.metadata["titles"] = {model: data.titles.get(model, model) for model in predicted}
    if data.kind == "ellipses":
        notes.append(
            "The correlation is Pearson's, between the points' d_ev and their sampled measure."
        )
    whole = [row for row in table.select(point=None) if row["value"] is not None]
    for row in rows:
        ranked = (
            row["point"] is None and row["value"] is not None and row["measure"] != "correlation"
        )
        rivals = (x["value"] for x in whole if x["measure"] == row["measure"])
        # Values that differ only by the error of the tensors share a rank.
        row["rank"] = 1 + sum(x < row["value"] * (1 - 1e-6) for x in rivals) if ranked else None
    main = "stress" if data.observed.ndim == 1 else "d_ev"
    values = {row["case"]: row["value"] for row in whole if row["measure"] == main}
    table.metadata["tests"] = list(_tests(data, values, main, notes))
    if intervals:
        _add_intervals(table, data, predicted)
    return table
