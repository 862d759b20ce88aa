"""The value of each measure for one model: on the whole experiment, and at each colour centre."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from colormeasures import continuous, discrete, pooling
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, Tensors
from colormeasures.evaluation.models.metric import ERROR
from colormeasures.evaluation.scores.measures import CORRELATION, Measure, measures_of
from colormeasures.evaluation.scores.records import Score

MAX_POINTS = 1000  # beyond this many colour centres, only the pooled values are kept


def values_of(experiment: Experiment, model: str, predicted: FloatArray) -> list[Score]:
    if isinstance(experiment, Tensors):
        return list(_on_tensors(experiment, model, predicted))
    return list(_on_pairs(experiment, model, predicted))


def number(value: float | FloatArray | None) -> float | None:
    """None for what is undefined."""
    if value is None or not np.isfinite(value):
        return None
    return float(value)


def _details(
    model: str, measure: str, pooled: pooling.Pooled, labels: Sequence[str]
) -> Iterator[Score]:
    if pooled.shape_error is not None:
        yield Score(model, f"{measure}.shape_error", number(pooled.shape_error))
        yield Score(model, f"{measure}.scale_spread", number(pooled.scale_spread))
    if len(pooled.local) > MAX_POINTS:
        return
    for label, value in zip(labels, pooled.at_global):
        yield Score(model, measure, number(value), point=label)
    for label, value in zip(labels, pooled.local):
        yield Score(model, measure, number(value), point=label, scaling="local")


def _on_pairs(pairs: Differences | ColourPairs, model: str, e: FloatArray) -> Iterator[Score]:
    for measure in measures_of(pairs.kind):
        if reason := _why_undefined(measure, pairs, e):
            yield Score(model, measure.name, None, reason)
            continue
        value = measure.function(e, pairs.observed, weights=pairs.weights)
        yield Score(model, measure.name, number(value))
        if measure.has_points:
            yield from _by_centre(pairs, model, measure, e)


def _why_undefined(measure: Measure, pairs: Differences | ColourPairs, e: FloatArray) -> str | None:
    for symbol, values in ("ΔV", pairs.observed), ("ΔE", e):
        if measure.divides and not values.all():
            return f"it is a ratio, and {symbol} is 0 in row {pairs.rows[values.argmin()]}"
        if measure.function is discrete.r_bar and np.ptp(values) <= 1e-14 * values.max():
            return f"every {symbol} is equal, and a correlation with a constant has no value"
        if not values.any():
            return f"every {symbol} is 0"
    if measure.function is discrete.v_m and len(e) < 2:
        return "it takes two pairs"
    return None


def _by_centre(
    pairs: Differences | ColourPairs, model: str, measure: Measure, e: FloatArray
) -> Iterator[Score]:
    if pairs.centres is None:
        return
    v, codes = pairs.observed, pairs.centres.codes
    present = np.unique(codes)
    if not np.bincount(codes, e * v)[present].all():
        return  # a centre whose differences are all zero has no scale factor of its own
    pooled = pooling.pool(measure.function, e, v, weights=pairs.weights, centres=codes)
    yield from _details(model, measure.name, pooled, [pairs.centres.labels[k] for k in present])


def _on_tensors(tensors: Tensors, model: str, g_ref: FloatArray) -> Iterator[Score]:
    labels = [str(row) for row in tensors.rows[:MAX_POINTS]]
    by_point = {}
    for measure in measures_of(tensors.kind):
        if measure.function is continuous.r_bar and (reason := _why_constant(tensors, g_ref)):
            yield Score(model, measure.name, None, reason)
        elif not measure.has_points:
            value = measure.function(tensors.observed, g_ref, weights=tensors.weights)
            yield Score(model, measure.name, number(value))
        else:
            pooled = pooling.pool(
                measure.function, tensors.observed, g_ref, weights=tensors.weights
            )
            by_point[measure.name] = pooled.at_global
            yield _without_noise(Score(model, measure.name, number(pooled.value)))
            yield from map(_without_noise, _details(model, measure.name, pooled, labels))
    if "transformed.sampled" in by_point:
        yield _correlation(tensors, model, by_point["d_ev"], by_point["transformed.sampled"])


def _without_noise(score: Score) -> Score:
    if score.value is None:
        return replace(score, reason="a circle or a ball has no correlation")
    if score.value < ERROR:  # a perfect match, whose F-test would divide by noise
        return replace(score, value=0.0)
    return score


def _why_constant(tensors: Tensors, g_ref: FloatArray) -> str | None:
    for whose, g in ("the model's", g_ref), ("the observed", tensors.observed):
        eigenvalues = np.linalg.eigvalsh(g)
        if np.ptp(eigenvalues) <= 10 * ERROR * eigenvalues.max():
            return (
                f"{whose} {tensors.kind} are round and of one size, and a constant has no "
                "correlation"
            )
    return None


def _correlation(tensors: Tensors, model: str, d_ev: FloatArray, sampled: FloatArray) -> Score:
    for values in d_ev, sampled:
        if np.ptp(values) <= 10 * ERROR * values.max() + ERROR:
            return Score(model, CORRELATION, None, "the points' values are all equal")
    r_bar = discrete.r_bar(d_ev, sampled, weights=tensors.weights)
    return Score(model, CORRELATION, number(1 - r_bar))
