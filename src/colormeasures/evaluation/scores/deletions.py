"""The values of a measure with one block of rows left out at a time."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from colormeasures import pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import LogSpread, Scalable
from colormeasures.evaluation.experiment import Experiment, IntArray, Tensors
from colormeasures.evaluation.scores.measures import Measure, Pooling

SCALES = 64
BATCH = 2**16  # weights that are handled at a time


def deletions(
    measure: Measure, experiment: Experiment, predicted: FloatArray, blocks: IntArray
) -> dict[str, FloatArray]:
    """By name, the measure's own values and those of its split. NaN marks an undefined one."""
    weights = experiment.weights_or_ones
    if isinstance(experiment, Tensors):
        return _of_tensors(measure, experiment.observed, predicted, weights, blocks)
    return {measure.name: _of_pairs(measure, predicted, experiment.observed, weights, blocks)}


def _remaining(weights: FloatArray, blocks: IntArray) -> Iterator[FloatArray]:
    """In batches, a row for each block: the weights without it, summing to one."""
    count, step = blocks.max() + 1, max(BATCH // len(weights), 1)
    for start in range(0, count, step):
        left_out = np.arange(start, min(start + step, count))
        remaining = np.where(blocks == left_out[:, None], 0, weights)
        yield remaining / remaining.sum(axis=-1, keepdims=True)


def _pooled(points: Scalable, weights: FloatArray, blocks: IntArray) -> FloatArray:
    return np.concatenate([points.pool(batch)[0] for batch in _remaining(weights, blocks)]).ravel()


def _of_whole(
    measure: Measure, first: FloatArray, second: FloatArray, weights: FloatArray, blocks: IntArray
) -> FloatArray:
    """This serves any measure, at the cost of scoring all the rows for each block."""
    remaining = _remaining(weights, blocks)
    if measure.pooling is not Pooling.STACKED:
        remaining = chain.from_iterable(remaining)
    try:
        return np.hstack([measure.function(first, second, weights=w) for w in remaining])
    except InputError:  # what remains is zero throughout, or is a single pair
        return np.full(blocks.max() + 1, np.nan)


def _of_pairs(
    measure: Measure, e: FloatArray, v: FloatArray, weights: FloatArray, blocks: IntArray
) -> FloatArray:
    # A block of zeros has no scale factor, and nor have the catch trials that are in no block.
    has_scales = blocks.min() >= 0 and np.bincount(blocks, e * v).all()
    if not measure.has_points or not has_scales:
        return _of_whole(measure, e, v, weights, blocks)
    points, mass = pooling.scalable_by_centre(measure.function, e, v, weights, blocks)
    return _pooled(points, mass, np.arange(len(mass)))


def _of_tensors(
    measure: Measure, g: FloatArray, g_ref: FloatArray, weights: FloatArray, blocks: IntArray
) -> dict[str, FloatArray]:
    if not measure.has_points:
        return {measure.name: _of_whole(measure, g, g_ref, weights, blocks)}
    points = pooling.scalable(measure.function, g, g_ref)
    if measure.pooling is Pooling.RMS:
        # A search for each deletion's scale factor would be slow, so it takes the best of a grid.
        _, optimum = points.pool(weights / weights.sum())
        grid = np.linspace(points.log_scale.min(), points.log_scale.max(), SCALES)
        squares = points.at_log(np.append(grid, optimum)[:, None]) ** 2
        least = [(batch @ squares.T).min(axis=-1) for batch in _remaining(weights, blocks)]
        return {measure.name: np.sqrt(np.concatenate(least))}
    found = {measure.name: _pooled(points, weights, blocks)}
    if isinstance(points, LogSpread):
        splits = [np.hstack(points.split(batch)) for batch in _remaining(weights, blocks)]
        shape, scale = np.concatenate(splits).T
        found[f"{measure.name}.shape_error"] = shape
        found[f"{measure.name}.scale_spread"] = scale
    return found
