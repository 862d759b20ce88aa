"""Quadrature rules on the sphere: shared ones for round ellipsoids, and graded ones for any."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray

DEGREES = np.array([23, 29, *range(35, 132, 6)])  # of Lebedev's rules; these have positive weights
NO_RULE = 0
# A rule of degree L errs by about ρ^(L/2), with ρ = (a − b) / (a + b). These are the largest
# ln(a / b) for which each keeps well within 1e-12, found by trial.
LIMITS = -np.log(np.tanh(31 / (DEGREES - 9)))


def degree(log_ratio: FloatArray) -> NDArray[np.intp]:
    """Of the smallest shared rule that serves this ln(axis ratio), or else NO_RULE."""
    return np.append(DEGREES, NO_RULE)[np.searchsorted(LIMITS, log_ratio)]


def monomials(x: FloatArray) -> FloatArray:
    """Of vectors (n, K), so that the upper triangle of a tensor times these is its form."""
    i, j = np.triu_indices(len(x))
    return np.asarray(x[i] * x[j] * np.where(i == j, 1, 2)[:, None])


@cache
def shared_rule(degree: int) -> tuple[FloatArray, FloatArray]:
    """Monomials and weights on half the sphere, which is enough as every integrand is even."""
    from scipy.integrate import lebedev_rule  # slow to import

    x, weights = lebedev_rule(degree)
    half = [1, np.e, np.pi**2] @ x > 0  # no node lies in this plane
    return monomials(x[:, half]), weights[half] / weights[half].sum()


@cache
def _gauss(order: int) -> tuple[FloatArray, FloatArray]:
    return np.polynomial.legendre.leggauss(order)


def _graded(width: FloatArray, order: int) -> tuple[FloatArray, FloatArray]:
    """A rule on [0, 1] whose nodes crowd within `width` of zero."""
    nodes, weights = _gauss(order)
    u = np.arcsinh(1 / width) * (nodes + 1) / 2
    weights = weights * np.cosh(u)
    return width * np.sinh(u), weights / weights.sum(axis=-1, keepdims=True)


class Octant(NamedTuple):
    """A rule for each of N ellipsoids, in the frame of its axes."""

    height: FloatArray  # along the short axis, of shape (N, order, 1)
    azimuth: FloatArray  # from the long axis, (N, 1, order)
    weights: FloatArray  # (N, order²)


def octant_order(span: FloatArray) -> NDArray[np.intp]:
    """For this ln(largest / least eigenvalue): the larger it is, the sharper the radius peaks."""
    return np.asarray(8 * np.ceil(2 + span / 4.5), dtype=np.intp)


def octant(eigenvalues: FloatArray, order: int) -> Octant:
    """For rising eigenvalues (3, N). The nodes crowd towards the long axis."""
    x, y, z = eigenvalues[..., None]
    height, polar = _graded(np.sqrt(x / z), order)
    turn, azimuthal = _graded(np.sqrt(x / y) * 2 / np.pi, order)
    weights = (polar[..., None] * azimuthal[:, None]).reshape(len(x), order**2)
    return Octant(height[..., None], turn[:, None] * np.pi / 2, weights)


def fitted_rule(tensors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Monomials and weights for two tensors (2, 3, 3), of which one is nearly a ball."""
    eigenvalues, axes = np.linalg.eigh(tensors)
    spans = np.log(eigenvalues[:, 2] / eigenvalues[:, 0])
    flat = spans.argmax()
    height, azimuth, weights = octant(eigenvalues[flat, :, None], int(octant_order(spans[flat])))
    # The near-ball is not symmetric about these axes, so it takes all four upper octants.
    azimuth = np.concatenate([azimuth, -azimuth, np.pi + azimuth, np.pi - azimuth])
    ring = np.sqrt(1 - height**2)
    x = np.stack(np.broadcast_arrays(ring * np.cos(azimuth), ring * np.sin(azimuth), height))
    return monomials(axes[flat] @ x.reshape(3, -1)), np.tile(weights[0], 4) / 4
