"""Experiments drawn from a population, whose own score is what an interval should hold."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import least_squares

from colormeasures import discrete, eigenvalue, pooling
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Differences, Groups, Tensors
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.scores.agreement import TIE
from colormeasures.evaluation.scores.deletions import deletions
from colormeasures.evaluation.scores.intervals import half_width, interval
from colormeasures.evaluation.scores.measures import measures_of
from colormeasures.evaluation.scores.units import units_of


@dataclass
class Population:
    experiment: object
    predictions: list  # of each model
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
    """The share of experiments of `count` units whose interval holds the truth.

    Each model's score is on the diagonal, and each difference of two models above it.
    """
    measure = measures_of(population.experiment.kind)[0]
    truth = np.array([leading(population.experiment, x) for x in population.predictions])
    hits = np.zeros((len(truth), len(truth)))
    for drawn in rng.integers(len(population.units), size=(trials, count)):
        members = [population.units[k] for k in drawn]
        rows = np.concatenate(members)
        blocks = np.repeat(np.arange(count), [len(x) for x in members])
        sample = population.experiment.select(rows)
        predictions = [x[rows] for x in population.predictions]
        values = [leading(sample, x) for x in predictions]
        deleted = [deletions(measure, sample, x, blocks)[measure.name] for x in predictions]
        for k, value in enumerate(values):
            low, high = interval(value, deleted[k], measure.largest)
            hits[k, k] += low <= truth[k] <= high
        errors = values - truth
        for j, k in combinations(range(len(truth)), 2):
            # The margin is for models that are the same on these data, as the two CMC can be.
            hits[j, k] += abs(errors[j] - errors[k]) <= half_width(deleted[j] - deleted[k]) + TIE
    return hits / trials


def fit_by_search(x, v, w):
    """The tensor of least STRESS, from SciPy's search over its Cholesky factors."""
    n = x.shape[1]

    def factor(p):
        return np.triu(p.reshape(n, n))

    def residuals(p):
        return np.sqrt(w) * (np.linalg.norm(x @ factor(p), axis=1) - v) / v.mean()

    start = v.mean() * np.eye(n).ravel()
    best = factor(least_squares(residuals, start, xtol=1e-14, ftol=1e-14, gtol=1e-14).x)
    return best @ best.T
