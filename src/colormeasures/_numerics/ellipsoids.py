"""Averages over all directions of two ellipsoids, each by the quickest method that is accurate.

Round pairs take plain sums on the sphere. Where those cancel, for nearly equal ellipsoids, the
roundest take centred sums. All other pairs take the integrals of `pencil`.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics import parts, pencil, spheres
from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import Averages, TensorBlock
from colormeasures._numerics.sample import WeightedValues
from colormeasures._numerics.spectrum import SpaceSpectrum, shapes

# Both are limits of ln(axis ratio).
CENTRED = 0.7  # up to this, centred sums are quicker than the pencil
BALL = 0.25  # below this, a radius varies too little for the pencil's r̄
UPPER = np.triu_indices(3)


def _log_axis_ratios(both: list[SpaceSpectrum]) -> FloatArray:
    return np.stack([(shape.high - shape.low) / 2 for shape in both])


def _groups(both: list[SpaceSpectrum]) -> Iterator[tuple[NDArray[np.intp], int]]:
    """Indices of a few pairs that take the same shared rule, and its degree."""
    degrees = spheres.degree(_log_axis_ratios(both).max(axis=0))
    for degree in np.unique(degrees).tolist():
        group = np.flatnonzero(degrees == degree)
        if degree == spheres.NO_RULE:
            yield group, degree
            continue
        step = 1 + parts.NODES // len(spheres.shared_rule(degree)[1])
        for start in range(0, len(group), step):
            yield group[start : start + step], degree


def _sums(
    pairs: TensorBlock, both: list[SpaceSpectrum], count: int, kernel: Callable[..., Any]
) -> FloatArray:
    """`count` sums that `kernel` makes of both forms and the weights; NaN for flat pairs."""
    elements = np.stack([pairs.g[UPPER].T, pairs.ref[UPPER].T])
    sums = np.full((count, len(pairs.det_g)), np.nan)
    for part, degree in _groups(both):
        if degree != spheres.NO_RULE:
            monomials, weights = spheres.shared_rule(degree)
            sums[:, part] = kernel(*(elements[:, part] @ monomials), weights)
    return sums


def _are_round(both: list[SpaceSpectrum]) -> NDArray[np.bool_]:
    return np.asarray(_log_axis_ratios(both).max(axis=0) < CENTRED)


def _mended(
    found: Averages,
    pairs: TensorBlock,
    to_centre: NDArray[np.bool_],
    centred: parts.Method[Averages],
    integrals: parts.Method[Averages],
) -> Averages:
    """With each pair that the plain sums did not settle done again, by one of two methods."""
    unsettled = parts.unsettled(found)
    parts.redo(found, pairs, unsettled & to_centre, centred)
    parts.redo(found, pairs, unsettled & ~to_centre, integrals)
    return found


def ratios(pairs: TensorBlock) -> Ratios:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        product = g * ref
        np.divide(weights, np.sqrt(product, out=product), out=product)
        return np.vecdot(ref, product), np.vecdot(g, product)

    both = shapes(pairs)
    ratio, inverse = _sums(pairs, both, 2, kernel)
    found = Ratios.of_means(ratio, inverse, -pairs.log_ratio / 2)
    centred = partial(_centred, average=WeightedValues.ratios)
    return _mended(found, pairs, _are_round(both), centred, pencil.ratios)


def logs(pairs: TensorBlock) -> Logs:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        log = np.log(np.divide(g, ref, out=g), out=g)
        mean = log @ weights
        log -= mean[:, None]
        return mean, np.square(log, out=log) @ weights

    both = shapes(pairs)
    mean, variance = _sums(pairs, both, 2, kernel)
    found = Logs(np.sqrt(variance) / 2, log_scale=(mean + pairs.log_ratio) / 2)
    centred = partial(_centred, average=WeightedValues.logs)
    return _mended(found, pairs, _are_round(both), centred, pencil.logs)


def products(pairs: TensorBlock) -> Products:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        product = g * ref  # so that one square root a node will do
        np.divide(weights, product, out=product)
        squares = np.vecdot(ref, product), np.vecdot(g, product)
        return *squares, np.sqrt(product, out=product) @ np.sqrt(weights)

    both = shapes(pairs)
    ee, vv, ev = _sums(pairs, both, 3, kernel)
    found = Products(
        sine=np.sqrt(abs(1 - ev**2 / (ee * vv))),  # Eq. 27
        cosine=ev / np.sqrt(ee * vv),
        flatness=both[0].mean_radius() / np.sqrt(ee * np.exp(both[0].mean)),
        log_ratio=(np.log(ee / vv) - pairs.log_ratio) / 2,
        log_v=(np.log(vv) - pairs.log_size) / 2,
    )
    centred = partial(_centred, average=WeightedValues.products)
    return _mended(found, pairs, _are_round(both), centred, pencil.products)


def moments(pairs: TensorBlock) -> Moments:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        e, v = (np.reciprocal(np.sqrt(x, out=x), out=x) for x in (g, ref))
        mean_e, mean_v = e @ weights, v @ weights
        e -= mean_e[:, None]
        v -= mean_v[:, None]
        weighted = e * weights
        squares = np.vecdot(weighted, e), np.vecdot(weighted, v), np.square(v, out=v) @ weights
        return mean_e, mean_v, *squares

    both = shapes(pairs)
    e, v, ee, ev, vv = _sums(pairs, both, 5, kernel)
    # A near-ball's radius cancels too.
    varied = np.minimum(ee / e**2, vv / v**2) > (parts.NEAR / 5) ** 2
    r_bar = np.minimum(1 - ev / np.sqrt(np.where(varied, ee * vv, np.nan)), 2)
    unit_e, unit_v = np.exp(-(pairs.log_size + pairs.log_ratio) / 2), np.exp(-pairs.log_size / 2)
    found = Moments(r_bar, e * unit_e, np.sqrt(ee) * unit_e, v * unit_v, np.sqrt(vv) * unit_v)
    has_ball = _log_axis_ratios(both).min(axis=0) < BALL
    centred = partial(_centred, average=WeightedValues.moments, offset=1)
    return _mended(found, pairs, _are_round(both) | has_ball, centred, pencil.moments)


def _centred(
    pairs: TensorBlock, average: Callable[[WeightedValues], Averages], offset: float = 0
) -> Averages:
    """An `average` of the radii less `offset`. A flat tensor's partner is a near-ball."""
    tensors = np.stack([pairs.g, pairs.ref]).transpose(0, 3, 1, 2)
    # Taking out a ball first keeps the little by which a near-ball's radius varies.
    least = tensors.diagonal(axis1=2, axis2=3).min(axis=2)[..., None, None]
    elements = ((tensors - least * np.eye(3)) / least)[..., UPPER[0], UPPER[1]]
    log_e, log_v = -(np.log(least[..., 0, 0]) + pairs.log_size) / 2
    log_e = log_e - pairs.log_ratio / 2

    def on_rule(part: NDArray[np.intp], monomials: FloatArray, weights: FloatArray) -> Averages:
        excess = elements[:, part] @ monomials
        root = np.sqrt(1 + excess)
        if offset:
            e, v = excess / (-1 - excess - root)  # 1 / root − 1, without its cancellation
        else:
            e, v = 1 / root
        return average(WeightedValues(e, v, weights, log_e[part], log_v[part], offset))

    found = []
    for part, degree in _groups(shapes(pairs)):
        if degree == spheres.NO_RULE:
            for index in part:
                alone = np.array([index])
                found.append((alone, on_rule(alone, *spheres.fitted_rule(tensors[:, index]))))
        else:
            found.append((part, on_rule(part, *spheres.shared_rule(degree))))
    return parts.gathered(found, average)
