"""Averages over all directions of two ellipsoids, by Gauss rules that follow their shapes."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import Averages, Pairs
from colormeasures._numerics.sample import Sample
from colormeasures._numerics.spectrum import of_ellipsoids

ORDER = 13  # nodes a side; with no pole within 2 half-widths the error is (2 + √3)^(−2 ORDER)
MAX_NODES = 2_000_000  # past this the order drops, to bound time and memory
MAX_PANELS = MAX_NODES // 4**2


@cache
def _gauss(order: int) -> tuple[FloatArray, FloatArray]:
    return np.polynomial.legendre.leggauss(order)


def whitened(pairs: Pairs, average: Callable[[Sample], Averages]) -> Averages:
    """A method of `Sample` for ellipsoids against the unit ball, from one octant."""
    log_mu, *deviations = of_ellipsoids(pairs)
    mu = np.exp(deviations)
    # The radius peaks on the long axis, more sharply the larger the span.
    orders = 8 * np.ceil(2 + (deviations[2] - deviations[0]) / 4.5).astype(int)
    parts = []
    for order in np.unique(orders):
        group = np.flatnonzero(orders == order)
        for part in np.array_split(group, 1 + len(group) * order**2 // 30_000):
            x, y, z = mu[:, part, None]
            height, polar = _graded(np.sqrt(x / z), order)
            turn, azimuthal = _graded(np.sqrt(x / y) * 2 / np.pi, order)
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


def _graded(width: FloatArray, order: int) -> tuple[FloatArray, FloatArray]:
    """A rule on [0, 1] whose nodes crowd within `width` of zero."""
    nodes, weights = _gauss(order)
    u = np.arcsinh(1 / width) * (nodes + 1) / 2
    weights = weights * np.cosh(u)
    return width * np.sinh(u), weights / weights.sum(axis=-1, keepdims=True)


def general(pairs: Pairs, average: Callable[[Sample], Averages], offset: float = 0) -> Averages:
    """A method of `Sample` for ellipsoids in the user's coordinates."""
    parts = []
    for k in range(len(pairs.det_g)):
        tensors = np.stack([pairs.g[..., k], pairs.ref[..., k]])
        eigenvalues, axes = np.linalg.eigh(tensors)
        least = eigenvalues[:, :1]
        # The axes of the flatter one keep its ridge along the panel edges.
        frame = axes[np.argmax(eigenvalues[:, 2] / eigenvalues[:, 0])]
        x, weights = _sphere_rule(frame.T @ tensors @ frame)
        x = frame @ x
        # Taking out the ball first keeps the little by which a near-ball's radius varies.
        excess = np.stack(
            [((m @ x) * x).sum(axis=0) for m in tensors - least[..., None] * np.eye(3)]
        )
        excess /= least
        units = -(np.log(least[:, 0]) + pairs.log_size[k] + [pairs.log_ratio[k], 0]) / 2
        e, v = np.expm1(-np.log1p(excess) / 2) if offset else 1 / np.sqrt(1 + excess)
        parts.append((k, average(Sample(e, v, weights, units[0], units[1], offset))))
    return _gathered(parts, average)


def _sphere_rule(tensors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Unit vectors (3, K) and weights on half the sphere, seen as three faces of a cube."""
    face, u, v, du, dv = np.concatenate(list(_panels(tensors)), axis=1)[..., None, None]
    nodes, weights = _gauss(min(ORDER, int(np.sqrt(MAX_NODES / len(face)))))
    local = np.stack(np.broadcast_arrays(1.0, u + du * nodes[:, None], v + dv * nodes))
    length = np.sqrt((local**2).sum(axis=0))
    x = np.where(face == 0, local, np.where(face == 1, local[[2, 0, 1]], local[[1, 2, 0]]))
    weights = (du * dv * np.outer(weights, weights) / length**3).ravel()
    return (x / length).reshape(3, -1), weights / weights.sum()


def _panels(tensors: FloatArray) -> Iterator[FloatArray]:
    """Rows face, u, v, du, dv of panels that keep two half-widths from the zeros of each form."""
    forms = np.concatenate([tensors, np.eye(3)[None]])
    by_face = np.stack([np.roll(forms, (-f, -f), axis=(1, 2)) for f in range(3)], axis=-1)
    panels = np.array([[f, 0, 0, 1, 1] for f in range(3)], dtype=float).T
    count = 3
    while panels.size:
        q = by_face[..., panels[0].astype(int)]
        wide = []
        for i, j in (1, 2), (2, 1):
            # The form over its curvature along i is the squared distance to its complex zero.
            s, t, ds, dt = panels[[i, j, i + 2, j + 2]]
            slope = q[:, 0, j] + q[:, i, j] * s
            t = np.clip(-slope / q[:, j, j], t - dt, t + dt)
            least = q[:, 0, 0] + (2 * q[:, 0, i] + q[:, i, i] * s) * s
            least = least + (2 * slope + q[:, j, j] * t) * t
            wide.append((least < 4 * ds**2 * q[:, i, i]).any(axis=0))
        done = ~(wide[0] | wide[1])
        yield panels[:, done]
        panels = np.vstack([panels, wide])[:, ~done]
        for i in 1, 2:
            split = panels[i + 4] > 0
            panels[i + 2, split] /= 2
            twins = panels[:, split]
            twins[i] -= twins[i + 2]
            panels[i, split] += twins[i + 2]
            panels, count = np.hstack([panels, twins]), count + twins.shape[1]
        panels = panels[:5]
        if count > MAX_PANELS:
            raise ValueError(
                "g and g_ref hold a pair of flat ellipsoids, askew and with axis ratios over "
                "1000, which the continuous measures cannot resolve; the transformed ones can"
            )
