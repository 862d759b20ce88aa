"""Quadrature rules on the sphere: shared ones for ordinary ellipsoids, and tailored ones."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray

# Lebedev's rules have the fewest nodes, but end at degree 131. Those here have positive weights.
LEBEDEV, PRODUCT = (23, 29, *range(35, 132, 6)), (175, 239, 319)
DEGREES = np.array([*LEBEDEV, *PRODUCT, 0])
# A rule of degree L errs by about ρ^(L/2), with ρ = (a − b) / (a + b). These are the largest
# ln(a / b) for which each keeps well within 1e-12, found by trial.
_RATES = np.array([*(62 / (x - 9) for x in LEBEDEV), *(72 / (x - 9) for x in PRODUCT)])
LIMITS = -np.log(np.tanh(_RATES / 2))
ORDER = 13  # nodes along a panel; with no pole in 2 half-widths the error is (2 + √3)^(−2 ORDER)
MAX_NODES = 2_000_000  # past this the order drops, to bound time and memory
MAX_PANELS = MAX_NODES // 4**2


@cache
def _gauss(order: int) -> tuple[FloatArray, FloatArray]:
    return np.polynomial.legendre.leggauss(order)


def degree(log_ratio: FloatArray) -> NDArray[np.intp]:
    """Of the smallest shared rule that serves this ln(axis ratio), or 0 if none does."""
    return DEGREES[np.searchsorted(LIMITS, log_ratio)]


def monomials(x: FloatArray) -> FloatArray:
    """Of unit vectors (3, K), so that the upper triangle of a tensor times these is its form."""
    i, j = np.triu_indices(3)
    return np.asarray(x[i] * x[j] * np.where(i == j, 1, 2)[:, None])


@cache
def shared_rule(degree: int) -> tuple[FloatArray, FloatArray]:
    """Monomials and weights on half the sphere, which is enough as every integrand is even."""
    if degree in LEBEDEV:
        from scipy.integrate import lebedev_rule  # slow to import

        x, weights = lebedev_rule(degree)
        half = [1, np.e, np.pi**2] @ x > 0  # no node lies in this plane
        x, weights = x[:, half], weights[half]
    else:
        z, weights = (x[(degree + 1) // 4 :, None] for x in _gauss((degree + 1) // 2))
        azimuth, ring = np.linspace(0, 2 * np.pi, degree + 1, endpoint=False), np.sqrt(1 - z * z)
        x = np.reshape([ring * np.cos(azimuth), ring * np.sin(azimuth), z + 0 * azimuth], (3, -1))
        weights = np.repeat(weights, degree + 1)
    return monomials(x), weights / weights.sum()


def graded(width: FloatArray, order: int) -> tuple[FloatArray, FloatArray]:
    """A rule on [0, 1] whose nodes crowd within `width` of zero."""
    nodes, weights = _gauss(order)
    u = np.arcsinh(1 / width) * (nodes + 1) / 2
    weights = weights * np.cosh(u)
    return width * np.sinh(u), weights / weights.sum(axis=-1, keepdims=True)


def panel_rule(tensors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Monomials and weights that follow the shapes of two tensors (2, 3, 3)."""
    eigenvalues, axes = np.linalg.eigh(tensors)
    # The axes of the flatter one keep its ridge along the panel edges.
    frame = axes[np.argmax(eigenvalues[:, 2] / eigenvalues[:, 0])]
    x, weights = _on_cube(frame.T @ tensors @ frame)
    return monomials(frame @ x), weights


def _on_cube(tensors: FloatArray) -> tuple[FloatArray, FloatArray]:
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
            raise InputError(
                "g and g_ref hold a pair of flat ellipsoids, askew and with axis ratios over "
                "1000, which the continuous measures cannot resolve; the transformed ones can"
            )
