"""Averages over all directions of two ellipsoids, in coordinates where ref is the unit ball.

Carlson's integrals give most of them. Centred sums give γ, and take over where those cancel.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from colormeasures._numerics import spheres
from colormeasures._numerics.averages import Logs, Products, Ratios
from colormeasures._numerics.pairs import Averages, TensorBlock
from colormeasures._numerics.parts import NODES, gathered, redo, unsettled
from colormeasures._numerics.sample import WeightedValues
from colormeasures._numerics.spectrum import of_ellipsoids


def ratios(pairs: TensorBlock) -> Ratios:
    shape = of_ellipsoids(pairs)
    found = Ratios.of_means(shape.mean_radius(), shape.mean_inverse_radius(), -shape.mean / 2)
    redo(found, pairs, unsettled(found), partial(_centred, average=WeightedValues.ratios))
    return found


def logs(pairs: TensorBlock) -> Logs:
    return _centred(pairs, WeightedValues.logs)


def products(pairs: TensorBlock) -> Products:
    shape = of_ellipsoids(pairs)
    rms = shape.rms_radius()
    cosine = shape.mean_radius() / rms
    sine, log_ratio = np.sqrt(abs(1 - cosine**2)), np.log(rms) - shape.mean / 2
    found = Products(sine, cosine, cosine.copy(), log_ratio, log_v=np.zeros_like(rms))
    redo(found, pairs, unsettled(found), partial(_centred, average=WeightedValues.products))
    return found


def _centred(pairs: TensorBlock, average: Callable[[WeightedValues], Averages]) -> Averages:
    """A method of `WeightedValues`, on one octant."""
    log_mu, *deviations = of_ellipsoids(pairs)
    mu = np.exp(deviations)
    orders = spheres.octant_order(deviations[2] - deviations[0])
    parts = []
    for order in np.unique(orders).tolist():
        group = np.flatnonzero(orders == order)
        for part in np.array_split(group, 1 + len(group) * order**2 // NODES):
            height, azimuth, weights = spheres.octant(mu[:, part], order)
            x, y, z = mu[:, part, None, None]
            equator = x + (y - x) * np.sin(azimuth) ** 2
            form = equator + (z - equator) * height**2
            radius = 1 / np.sqrt(form.reshape(weights.shape))
            sample = WeightedValues(radius, np.ones_like(radius), weights, -log_mu[part] / 2)
            parts.append((part, average(sample)))
    return gathered(parts, average)
