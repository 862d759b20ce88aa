"""Experiments drawn from a population, whose own score is what an interval should hold."""

from dataclasses import dataclass

import numpy as np

from colormeasures import discrete, eigenvalue, pooling
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Differences, Groups, Tensors
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.scores.deletions import deletions
from colormeasures.evaluation.scores.intervals import half_width, interval
from colormeasures.evaluation.scores.measures import measures_of
from colormeasures.evaluation.scores.units import units_of


@dataclass
class Population:
    experiment: object
    predictions: list  # of one model, or of two for their difference
    units: list  # the rows of each


def one_by_one(experiment, predicted):
    return Population(experiment, [predicted], np.arange(len(predicted))[:, None])


def noisy_pairs(rng, count=10**5):
    v = rng.uniform(0.5, 3, count)
    experiment = Differences(rows=np.arange(count), observed=v, ready={})
    return one_by_one(experiment, v * rng.lognormal(0, 0.3, count))


def noisy_ellipses(rng, count=10**5):
    noise = rng.normal(0, 0.3, (count, 2, 2))
    logs, axes = np.linalg.eigh(noise + noise.mT)
    circles = np.tile(np.eye(2), (count, 1, 1))
    experiment = Tensors(
        rows=np.arange(count), observed=circles, colours=None, frame="xy", conditions=None
    )
    return one_by_one(experiment, axes * np.exp(logs)[:, None] @ axes.mT)


def centres_of(dataset, *models):
    experiment = datasets.load(dataset)
    units = units_of(experiment)
    members = Groups(units.codes, tuple(map(str, range(units.count)))).members()
    predictions = [x.values for x in predict(experiment, models)]
    return Population(experiment, predictions, list(members.values()))


def leading(experiment, predicted):
    if isinstance(experiment, Tensors):
        return pooling.pool(eigenvalue.d_ev, experiment.observed, predicted).value
    return discrete.stress(predicted, experiment.observed, weights=experiment.weights)


def coverage(population, count, trials, rng):
    """The share of experiments of `count` units whose interval holds the truth."""
    measure = measures_of(population.experiment.kind)[0]
    truth = [leading(population.experiment, x) for x in population.predictions]
    hits = 0
    for drawn in rng.integers(len(population.units), size=(trials, count)):
        members = [population.units[k] for k in drawn]
        rows = np.concatenate(members)
        blocks = np.repeat(np.arange(count), [len(x) for x in members])
        sample, predictions = (
            population.experiment.select(rows),
            [x[rows] for x in population.predictions],
        )
        values = [leading(sample, x) for x in predictions]
        deleted = [deletions(measure, sample, x, blocks)[measure.name] for x in predictions]
        if len(truth) == 1:
            low, high = interval(values[0], deleted[0], measure.largest)
            hits += low <= truth[0] <= high
        else:
            error = np.subtract(*values) - np.subtract(*truth)
            hits += abs(error) <= half_width(np.subtract(*deleted))
    return hits / trials
