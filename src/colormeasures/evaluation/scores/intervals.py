"""95% intervals from the jackknife, which leaves out one unit at a time.

Every model loses the same units, so the difference of two models is paired.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Experiment, IntArray, Note
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.deletions import deletions
from colormeasures.evaluation.scores.measures import measures_of
from colormeasures.evaluation.scores.records import Contrast, Score, Scores
from colormeasures.evaluation.scores.repeats import row_keys
from colormeasures.evaluation.scores.units import Units, units_of

FEW = 25  # with fewer units, the intervals hold the true value less often than they should
# Each deletion scores all the rows again, so a large table loses its units in blocks: 500 of them
# at most, and 25 for a million rows.
MOST_BLOCKS, FEWEST_BLOCKS, ROWS_SCORED = 500, 25, 25_000_000
NOISE = 1e-7  # below this share of the other values, one is zero but for rounding
Bounds = tuple[float, float] | tuple[None, None]
Key = tuple[str, str]  # a model and a measure


def with_intervals(
    scores: Scores, experiment: Experiment, predictions: Sequence[Prediction]
) -> Scores:
    units = units_of(experiment)
    if units.count < 2:
        note = Note(
            f"There are no intervals, as they take at least two {units.name}.", warning=True
        )
        return replace(scores, differences=(), notes=(*scores.notes, note))
    blocks = _blocks(units, experiment)
    whole = {(x.model, x.measure): x.value for x in scores.whole if x.value is not None}
    deleted: dict[Key, FloatArray] = {}
    bounds: dict[Key, Bounds] = {}
    for measure in measures_of(experiment.kind):
        for prediction in predictions:
            if (prediction.label, measure.name) not in whole:
                continue
            if measure.mean_of:
                terms = [deleted[prediction.label, name] for name in measure.mean_of]
                found = {measure.name: np.mean(terms, axis=0)}
            else:
                found = deletions(measure, experiment, prediction.values, blocks)
            for name, values in found.items():
                key = prediction.label, name
                deleted[key] = values
                bounds[key] = interval(whole[key], values, measure.largest)
    return replace(
        scores,
        values=tuple(_bounded(score, bounds) for score in scores.values),
        units=units.count,
        differences=tuple(_contrasts(whole, deleted)),
        notes=(*scores.notes, *_on_units(units, blocks), *_on_missing(bounds, units)),
    )


def _blocks(units: Units, experiment: Experiment) -> IntArray:
    """For each row, the deletion that leaves it out, or -1."""
    affordable = int(np.clip(ROWS_SCORED // len(units.codes), FEWEST_BLOCKS, MOST_BLOCKS))
    if units.count <= affordable:
        return units.codes
    # At random, since blocks that followed a sorted table would be too much or too little alike.
    # The units draw in the order of their contents, which no label or order of rows can change.
    in_one = units.codes >= 0
    contents = np.bincount(units.codes[in_one], np.cbrt(row_keys(experiment))[in_one])
    draws = np.random.default_rng(0).permutation(units.count) % affordable
    block_of_unit = np.empty_like(draws)
    block_of_unit[contents.argsort()] = draws
    return np.where(in_one, block_of_unit[units.codes], -1)


def half_width(deleted: FloatArray) -> float:
    """The jackknife's standard error, times Student's t."""
    from scipy.special import stdtrit  # slow to import

    dof = len(deleted) - 1
    return float(stdtrit(dof, 0.975) * np.sqrt(dof * deleted.var()))


def interval(value: float, deleted: FloatArray, largest: float) -> Bounds:
    """On the log scale, since the error of a measure grows with its value."""
    if value == 0:
        return 0.0, 0.0
    if not (deleted > NOISE * value).all():  # which NaN fails too
        return None, None
    factor = float(np.exp(half_width(np.log(deleted))))
    return value / factor, min(value * factor, largest)


def _bounded(score: Score, bounds: dict[Key, Bounds]) -> Score:
    if score.point is not None:
        return score
    low, high = bounds.get((score.model, score.measure), (None, None))
    return replace(score, low=low, high=high)


def _contrasts(whole: dict[Key, float], deleted: dict[Key, FloatArray]) -> Iterator[Contrast]:
    for measure in dict.fromkeys(name for _, name in deleted):
        models = [model for model, name in deleted if name == measure]
        for first, second in combinations(models, 2):
            value = whole[first, measure] - whole[second, measure]
            half = half_width(deleted[first, measure] - deleted[second, measure])
            if np.isfinite(half):
                yield Contrast(measure, first, second, value, value - half, value + half)
            else:
                yield Contrast(measure, first, second, value, None, None)


def _on_units(units: Units, blocks: IntArray) -> Iterator[Note]:
    text = f"The 95% intervals are from a jackknife over {units.count} {units.name}"
    if blocks.max() + 1 < units.count:
        text += f", in {blocks.max() + 1} random blocks"
    yield Note(f"{text}. {units.remark}".rstrip())
    if units.count < FEW:
        yield Note(
            f"With only {units.count} {units.name}, the intervals may hold the true value "
            "less often than 95%.",
            warning=True,
        )


def _on_missing(bounds: dict[Key, Bounds], units: Units) -> Iterator[Note]:
    missing = dict.fromkeys(measure for (_, measure), (low, _) in bounds.items() if low is None)
    if missing:
        yield Note(
            f"Some values of {', '.join(missing)} have no interval: without one of the "
            f"{units.name} they are zero or undefined."
        )
