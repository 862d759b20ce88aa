"""Averages over all directions of two ellipsoids.

Each comes first from the quickest sums. Where these cancel, for nearly equal ellipsoids, or where
no shared rule resolves a flat one, centred sums replace them.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from colormeasures._numerics import spheres
from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import Averages, Pairs
from colormeasures._numerics.sample import Sample
from colormeasures._numerics.spectrum import SpaceSpectrum, of_ellipsoids

NEAR = 0.07  # a smaller value has lost over two digits to √(1 − X)
NODES = 30_000  # at a time, so that temporaries stay in the cache
UPPER = np.triu_indices(3)


def _shapes(pairs: Pairs) -> list[SpaceSpectrum]:
    """The eigenvalues of g and of ref as they are stored, against the unit ball."""
    zero = np.zeros_like(pairs.det_g)
    ball = np.eye(3)[..., None] + zero
    sides = (pairs.g, pairs.det_g), (pairs.ref, pairs.det_ref)
    return [of_ellipsoids(Pairs(m, ball, det, zero + 1, zero, zero)) for m, det in sides]


def _groups(shapes: list[SpaceSpectrum]) -> Iterator[tuple[Any, int]]:
    """Indices of a few pairs that take the same rule, and its degree. A flat pair comes alone."""
    degrees = spheres.degree(np.maximum(*(x.high - x.low for x in shapes)) / 2)
    for degree in np.unique(degrees).tolist():
        group = np.flatnonzero(degrees == degree)
        step = 1 + NODES // len(spheres.shared_rule(degree)[1]) if degree else 1
        yield from ((group[k : k + step], degree) for k in range(0, len(group), step))


def _sums(
    pairs: Pairs, shapes: list[SpaceSpectrum], count: int, kernel: Callable[..., Any]
) -> FloatArray:
    """`count` sums that `kernel` makes of both forms and the weights; NaN for flat pairs."""
    elements = np.stack([pairs.g[UPPER].T, pairs.ref[UPPER].T])
    sums = np.full((count, len(pairs.det_g)), np.nan)
    for part, degree in _groups(shapes):
        if degree:
            monomials, weights = spheres.shared_rule(degree)
            sums[:, part] = kernel(*(elements[:, part] @ monomials), weights)
    return sums


def _mended(found: Averages, pairs: Pairs, centred: Callable[[Pairs], Averages]) -> Averages:
    if (near := ~(found[0] >= NEAR)).any():
        for values, better in zip(found, centred(pairs.select(near))):
            values[near] = better
    return found


def _from_ratios(ratio: FloatArray, inverse: FloatArray, log_unit: FloatArray) -> Ratios:
    v_ab = np.sqrt(2 * abs(np.sqrt(ratio * inverse) - 1))  # Eq. 25
    return Ratios(v_ab, log_scale=np.log(ratio / inverse) / 2 + log_unit)


def _mean_radius(shape: SpaceSpectrum) -> FloatArray:
    """Of the ellipsoid of this shape and determinant 1."""
    from scipy.special import elliprf  # slow to import

    return np.asarray(elliprf(*np.exp([shape.low, shape.middle, shape.high])))


def ratios(pairs: Pairs) -> Ratios:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        product = g * ref
        np.divide(weights, np.sqrt(product, out=product), out=product)
        return np.vecdot(ref, product), np.vecdot(g, product)

    ratio, inverse = _sums(pairs, _shapes(pairs), 2, kernel)
    found = _from_ratios(ratio, inverse, -pairs.log_ratio / 2)
    return _mended(found, pairs, lambda near: _centred(near, Sample.ratios))


def logs(pairs: Pairs) -> Logs:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        log = np.log(np.divide(g, ref, out=g), out=g)
        log -= (mean := log @ weights)[:, None]
        return mean, np.square(log, out=log) @ weights

    mean, variance = _sums(pairs, _shapes(pairs), 2, kernel)
    found = Logs(np.sqrt(variance) / 2, log_scale=(mean + pairs.log_ratio) / 2)
    return _mended(found, pairs, lambda near: _centred(near, Sample.logs))


def products(pairs: Pairs) -> Products:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        product = g * ref  # so that one square root a node will do
        np.divide(weights, product, out=product)
        squares = np.vecdot(ref, product), np.vecdot(g, product)
        return *squares, np.sqrt(product, out=product) @ np.sqrt(weights)

    ee, vv, ev = _sums(pairs, shapes := _shapes(pairs), 3, kernel)
    found = Products(
        sine=np.sqrt(abs(1 - ev**2 / (ee * vv))),  # Eq. 27
        cosine=ev / np.sqrt(ee * vv),
        flatness=_mean_radius(shapes[0]) / np.sqrt(ee * np.exp(shapes[0].mean)),
        log_ratio=(np.log(ee / vv) - pairs.log_ratio) / 2,
        log_v=(np.log(vv) - pairs.log_size) / 2,
    )
    return _mended(found, pairs, lambda near: _centred(near, Sample.products))


def moments(pairs: Pairs) -> Moments:
    def kernel(g: FloatArray, ref: FloatArray, weights: FloatArray) -> Any:
        e, v = (np.reciprocal(np.sqrt(x, out=x), out=x) for x in (g, ref))
        e -= (mean_e := e @ weights)[:, None]
        v -= (mean_v := v @ weights)[:, None]
        weighted = e * weights
        squares = np.vecdot(weighted, e), np.vecdot(weighted, v), np.square(v, out=v) @ weights
        return mean_e, mean_v, *squares

    e, v, ee, ev, vv = _sums(pairs, _shapes(pairs), 5, kernel)
    varied = np.minimum(ee / e**2, vv / v**2) > (NEAR / 5) ** 2  # a near-ball's radius cancels too
    r_bar = np.minimum(1 - ev / np.sqrt(np.where(varied, ee * vv, np.nan)), 2)
    unit_e, unit_v = np.exp(-(pairs.log_size + pairs.log_ratio) / 2), np.exp(-pairs.log_size / 2)
    found = Moments(r_bar, e * unit_e, np.sqrt(ee) * unit_e, v * unit_v, np.sqrt(vv) * unit_v)
    return _mended(found, pairs, lambda near: _centred(near, Sample.moments, offset=1))


def _centred(pairs: Pairs, average: Callable[[Sample], Averages], offset: float = 0) -> Averages:
    """A method of `Sample`, on the radii less `offset`."""
    tensors = np.stack([pairs.g, pairs.ref]).transpose(0, 3, 1, 2)
    # Taking out a ball first keeps the little by which a near-ball's radius varies.
    least = tensors.diagonal(axis1=2, axis2=3).min(axis=2)[..., None, None]
    elements = ((tensors - least * np.eye(3)) / least)[..., UPPER[0], UPPER[1]]
    log_e, log_v = -(np.log(least[..., 0, 0]) + pairs.log_size) / 2
    log_e = log_e - pairs.log_ratio / 2
    parts = []
    for part, degree in _groups(_shapes(pairs)):
        monomials, weights = (
            spheres.shared_rule(degree) if degree else spheres.panel_rule(tensors[:, part[0]])
        )
        excess = elements[:, part] @ monomials
        root = np.sqrt(1 + excess)
        e, v = excess / (-1 - excess - root) if offset else 1 / root
        parts.append((part, average(Sample(e, v, weights, log_e[part], log_v[part], offset))))
    return _gathered(parts, average)


def whitened_ratios(pairs: Pairs) -> Ratios:
    from scipy.special import elliprg

    shape = of_ellipsoids(pairs)
    inverse = np.asarray(elliprg(*np.exp([shape.low, shape.middle, shape.high])), float)
    found = _from_ratios(_mean_radius(shape), inverse, -shape.mean / 2)
    return _mended(found, pairs, lambda near: _whitened(near, Sample.ratios))


def whitened_logs(pairs: Pairs) -> Logs:
    return _whitened(pairs, Sample.logs)


def whitened_products(pairs: Pairs) -> Products:
    from scipy.special import elliprf

    shape = of_ellipsoids(pairs)
    rms = np.sqrt(elliprf(*np.exp([-shape.low, -shape.middle, -shape.high])))
    cosine = _mean_radius(shape) / rms
    sine, log_ratio = np.sqrt(abs(1 - cosine**2)), np.log(rms) - shape.mean / 2
    found = Products(sine, cosine, cosine.copy(), log_ratio, log_v=np.zeros_like(rms))
    return _mended(found, pairs, lambda near: _whitened(near, Sample.products))


def _whitened(pairs: Pairs, average: Callable[[Sample], Averages]) -> Averages:
    """A method of `Sample` for ellipsoids against the unit ball, from one octant."""
    log_mu, *deviations = of_ellipsoids(pairs)
    mu = np.exp(deviations)
    # The radius peaks on the long axis, more sharply the larger the span.
    orders = 8 * np.ceil(2 + (deviations[2] - deviations[0]) / 4.5).astype(int)
    parts = []
    for order in np.unique(orders):
        group = np.flatnonzero(orders == order)
        for part in np.array_split(group, 1 + len(group) * order**2 // NODES):
            x, y, z = mu[:, part, None]
            height, polar = spheres.graded(np.sqrt(x / z), order)
            turn, azimuthal = spheres.graded(np.sqrt(x / y) * 2 / np.pi, order)
            equator = (x + (y - x) * np.sin(turn * np.pi / 2) ** 2)[:, None]
            form = equator + (z[:, None] - equator) * height[..., None] ** 2
            radius = 1 / np.sqrt(form.reshape(len(part), -1))
            weights = (polar[..., None] * azimuthal[:, None]).reshape(radius.shape)
            sample = Sample(radius, np.ones_like(radius), weights, -log_mu[part] / 2)
            parts.append((part, average(sample)))
    return _gathered(parts, average)


def _gathered(parts: list[tuple[Any, Averages]], average: Callable[[Sample], Averages]) -> Averages:
    """The averages of groups of pairs, each given with its indices, in the pairs' order."""
    if not parts:
        return average(Sample(np.ones((0, 1)), np.ones((0, 1)), None))
    order = np.argsort(np.hstack([indices for indices, _ in parts]))
    return type(parts[0][1])(*(np.hstack(x)[order] for x in zip(*(found for _, found in parts))))
