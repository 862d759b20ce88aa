"""Measures averaged over all directions in coordinates where `g_ref` is the unit ball.

They depend on the relative eigenvalues μ alone, so not on the coordinates of the tensors.
"""

from numpy.typing import ArrayLike

from colormeasures._numerics import radii
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import CV, VAB, Gamma, Stress

__all__ = ["cv", "gamma_bar", "sampled", "stress", "v_ab"]


def v_ab(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """V_AB,μ² = 2 (√(⟨r⟩ ⟨1 / r⟩) − 1) (Eq. 64).

    Here r is the radius of `g` in coordinates where `g_ref` is the unit ball.

    Parameters
    ----------
    g, g_ref : array_like, shape (..., n, n)
        The experiment's tensor and the model's, with n = 2 or 3. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies the unit ball's radius. By default it is the optimal one.

    Returns
    -------
    float or ndarray
        V_AB,μ as a fraction, for each pair of tensors.

    References
    ----------
    Schultze (1972). The transformation follows MacAdam (1964).

    Examples
    --------
    >>> import numpy as np
    >>> float(v_ab(np.diag([1, 19, 361]), np.eye(3)).round(5))
    0.62484
    """
    return VAB(radii.whitened_ratios(g, g_ref)).at(scale)


def gamma_bar(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """γ_μ − 1, where ln γ_μ is the standard deviation of ln r (Eq. 69).

    Here r is the radius of `g` in coordinates where `g_ref` is the unit ball.

    Parameters
    ----------
    g, g_ref : array_like, shape (..., n, n)
        The experiment's tensor and the model's, with n = 2 or 3. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies r. By default it is the optimal one.

    Returns
    -------
    float or ndarray
        γ_μ − 1 as a fraction, for each pair of tensors.

    References
    ----------
    Coates (1981). The transformation follows MacAdam (1964).

    Examples
    --------
    >>> import numpy as np
    >>> float(gamma_bar(np.diag([1, 19]), np.eye(2)).round(5))
    0.59863
    """
    return Gamma(radii.whitened_logs(g, g_ref)).at(scale)


def stress(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """STRESS_μ² = 1 − ⟨r⟩² / ⟨r²⟩ (Eq. 65).

    Here r is the radius of `g` in coordinates where `g_ref` is the unit ball. For ellipses it
    equals `continuous.stress` at one colour.

    Parameters
    ----------
    g, g_ref : array_like, shape (..., n, n)
        The experiment's tensor and the model's, with n = 2 or 3. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies r. By default it is the optimal one.

    Returns
    -------
    float or ndarray
        STRESS_μ as a fraction, for each pair of tensors.

    References
    ----------
    Kruskal (1964), Psychometrika 29, 1. For colour differences, García, Huertas, Melgosa and Cui
    (2007), J. Opt. Soc. Am. A 24, 1823. The transformation follows MacAdam (1964).

    Examples
    --------
    >>> import numpy as np
    >>> float(stress(np.diag([1, 4, 9]), np.diag([9, 1, 4])).round(5))
    0.42078
    """
    return Stress(radii.whitened_products(g, g_ref)).at(scale)


def cv(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """CV_μ, the standard deviation of r over its mean (Eq. 66).

    Here r is the radius of `g` in coordinates where `g_ref` is the unit ball.

    Parameters
    ----------
    g, g_ref : array_like, shape (..., n, n)
        The experiment's tensor and the model's, with n = 2 or 3. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies the unit ball's radius. By default it is the optimal one.

    Returns
    -------
    float or ndarray
        CV_μ as a fraction, for each pair of tensors.

    References
    ----------
    Coates (1981). The transformation follows MacAdam (1964).

    Examples
    --------
    >>> import numpy as np
    >>> float(cv(np.diag([1, 19]), np.eye(2)).round(5))
    0.54166
    """
    return CV(radii.whitened_products(g, g_ref)).at(scale)


def sampled(
    g: ArrayLike,
    g_ref: ArrayLike,
    *,
    scale: ArrayLike | None = None,
    directions: int = radii.DIRECTIONS,
) -> FloatArray:
    """MacAdam's variant, for ellipses: the rms of F r − 1 in equally spaced directions.

    Here r is the radius of `g` in coordinates where `g_ref` is the unit ball. The directions start
    on the first axis of the paper's frame, h = g_ref^(−1/2) g g_ref^(−1/2). With many of them the
    value tends to `stress`.

    Parameters
    ----------
    g, g_ref : array_like, shape (..., 2, 2)
        The experiment's tensor and the model's. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies r. By default it is the optimal one.
    directions : int, default 48
        How many there are around the whole circle, from 3 to 720.

    Returns
    -------
    float or ndarray
        The rms as a fraction, for each pair of tensors.

    References
    ----------
    MacAdam (1964), as De Visschere describes it, without a formula.

    Examples
    --------
    >>> import numpy as np
    >>> float(sampled(np.diag([1, 9]), np.eye(2), directions=4, scale=1).round(5))  # √2 / 3
    0.4714
    """
    return Stress(radii.sampled_products(g, g_ref, directions)).at(scale)
