"""The values of a measure with one block of rows left out at a time."""

from collections.abc import Iterator

import numpy as np

from colormeasures import pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import LogSpread
from colormeasures.evaluation.experiment import Experiment, IntArray, Tensors
from colormeasures.evaluation.scores.measures import Measure, Pooling

SCALES = 64


def deletions(
    measure: Measure, experiment: Experiment, predicted: FloatArray, blocks: IntArray
) -> dict[str, FloatArray]:
    """By name, the measure's own values and those of its split. NaN marks an undefined one."""
    weights = np.ones(len(blocks)) if experiment.weights is None else experiment.weights
    if isinstance(experiment, Tensors):
        return _of_tensors(measure, experiment.observed, predicted, weights, blocks)
    return {measure.name: _of_pairs(measure, predicted, experiment.observed, weights, blocks)}


def _remaining(weights: FloatArray, blocks: IntArray) -> Iterator[FloatArray]:
    """For each block, the weights without it, summing to one."""
    for block in range(blocks.max() + 1):
        remaining = np.where(blocks == block, 0, weights)
        yield remaining / remaining.sum()


def _of_whole(
    measure: Measure, first: FloatArray, second: FloatArray, weights: FloatArray, blocks: IntArray
) -> FloatArray:
    """This serves any measure, at the cost of scoring all the rows for each block."""
    try:
        return np.array(
            [measure.function(first, second, weights=w) for w in _remaining(weights, blocks)]
        )
    except InputError:  # what remains is zero throughout, or is a single pair
        return np.full(blocks.max() + 1, np.nan)


def _of_pairs(
    measure: Measure, e: FloatArray, v: FloatArray, weights: FloatArray, blocks: IntArray
) -> FloatArray:
    has_scales = np.bincount(blocks, e * v).all()  # a block of zeros has no scale factor
    if measure.pooling is Pooling.WHOLE or not has_scales:
        return _of_whole(measure, e, v, weights, blocks)
    points, mass = pooling.scalable_by_centre(measure.function, e, v, weights, blocks)
    return np.array([points.pool(w)[0] for w in _remaining(mass, np.arange(len(mass)))])


def _of_tensors(
    measure: Measure, g: FloatArray, g_ref: FloatArray, weights: FloatArray, blocks: IntArray
) -> dict[str, FloatArray]:
    if measure.pooling is Pooling.WHOLE:
        return {measure.name: _of_whole(measure, g, g_ref, weights, blocks)}
    points = pooling.scalable(measure.function, g, g_ref)
    if measure.pooling is Pooling.RMS:
        # A search for each deletion's scale factor would be slow, so it takes the best of a grid.
        _, optimum = points.pool(weights / weights.sum())
        grid = np.linspace(points.log_scale.min(), points.log_scale.max(), SCALES)
        squares = points.at_log(np.append(grid, optimum)[:, None]) ** 2
        return {measure.name: np.sqrt([min(squares @ w) for w in _remaining(weights, blocks)])}
    found = {measure.name: np.array([points.pool(w)[0] for w in _remaining(weights, blocks)])}
    if isinstance(points, LogSpread):
        shape, scale = np.transpose([points.split(w) for w in _remaining(weights, blocks)])
        found[f"{measure.name}.shape_error"] = shape
        found[f"{measure.name}.scale_spread"] = scale
    return found
