"""Measures of computed differences `delta_e` against visual ones `delta_v` (Eqs. 3 to 18).

The two broadcast, and are averaged along `axis` (None for all axes) with optional `weights`.
`scale` is the F in each formula, and optimal unless given.
"""

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics import differences
from colormeasures._numerics.checks import FloatArray, positive, require
from colormeasures._numerics.scales import CV, VAB, Correlation, Gamma, Stress

__all__ = ["cv", "gamma_bar", "pf3", "r_bar", "stress", "v_ab", "v_m"]


def v_ab(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """V_AB² = ⟨(ΔE − F ΔV)² / (ΔE F ΔV)⟩ (Eqs. 3 to 5).

    >>> float(v_ab([1, 4], [1, 1]).round(4))  # √(1/2)
    0.7071
    """
    return VAB(differences.ratios(delta_e, delta_v, weights, axis)).at(scale)


def gamma_bar(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """γ − 1, with ln² γ = ⟨ln²(F ΔE / ΔV)⟩ (Eqs. 6 to 8).

    >>> float(gamma_bar([1, 4], [1, 1]).round(4))
    1.0
    """
    return Gamma(differences.logs(delta_e, delta_v, weights, axis)).at(scale)


def cv(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """CV² = ⟨(ΔE − F ΔV)²⟩ / ⟨ΔE⟩² (Eqs. 9 to 11).

    >>> float(cv([1, 4], [1, 1]).round(4))
    0.6
    """
    return CV(differences.products(delta_e, delta_v, weights, axis)).at(scale)


def r_bar(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """One minus Pearson's r (Eq. 12), whatever the scale; NaN if either is constant.

    >>> float(r_bar([1, 2, 3], [1, 3, 2]).round(4))
    0.5
    """
    return Correlation(differences.moments(delta_e, delta_v, weights, axis)).at(scale)


def pf3(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """PF/3 = (V_AB + γ̄ + CV) / 3 (Eq. 13), each at its own optimum. A given F multiplies ΔV.

    >>> float(pf3([1, 4], [1, 1]).round(4))
    0.769
    """
    inverse = None if scale is None else 1 / positive(scale, "scale")
    return (
        v_ab(delta_e, delta_v, weights=weights, scale=scale, axis=axis)
        + gamma_bar(delta_e, delta_v, weights=weights, scale=inverse, axis=axis)
        + cv(delta_e, delta_v, weights=weights, scale=scale, axis=axis)
    ) / 3


def stress(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """STRESS² = ⟨(F ΔE − ΔV)²⟩ / ⟨ΔV²⟩ (Eqs. 14 to 16).

    >>> float(stress([1, 4], [1, 1]).round(4))  # 3 / √34
    0.5145
    """
    return Stress(differences.products(delta_e, delta_v, weights, axis)).at(scale)


def v_m(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    axis: int | None = -1,
) -> FloatArray:
    """V_M = ⟨(F ΔE − ΔV)²⟩ N / (N − 1) (Eqs. 17, 18), N counting the pairs that have weight.

    >>> float(v_m([1, 4], [1, 1]).round(4))  # 9 / 17
    0.5294
    """
    sample = differences.sample(delta_e, delta_v, weights, axis)
    n = sample.v.shape[-1] if sample.weights is None else np.count_nonzero(sample.weights, axis=-1)
    require(n > 1, "delta_v", "has fewer than two pairs")
    products = sample.products()
    variance: FloatArray = (Stress(products).at(scale) * np.exp(products.log_v)) ** 2 * n / (n - 1)
    return variance
