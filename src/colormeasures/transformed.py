"""Measures averaged over all directions in coordinates where `g_ref` is the unit ball.

They depend on the relative eigenvalues μ alone, so not on the coordinates of the tensors.
The arguments are those of `continuous`; below, r is the radius of the transformed `g`.
"""

from numpy.typing import ArrayLike

from colormeasures._numerics import radii
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import CV, VAB, Gamma, Stress

__all__ = ["cv", "gamma_bar", "sampled", "stress", "v_ab"]


def v_ab(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """V_AB,μ² = 2 (√(⟨r⟩ ⟨1 / r⟩) − 1) (Eq. 64).

    >>> import numpy as np
    >>> float(v_ab(np.diag([1, 19, 361]), np.eye(3)).round(5))
    0.62484
    """
    return VAB(radii.whitened_ratios(g, g_ref)).at(scale)


def gamma_bar(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """γ_μ − 1, where ln γ_μ is the standard deviation of ln r (Eq. 69).

    >>> import numpy as np
    >>> float(gamma_bar(np.diag([1, 19]), np.eye(2)).round(5))
    0.59863
    """
    return Gamma(radii.whitened_logs(g, g_ref)).at(scale)


def stress(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """STRESS_μ² = 1 − ⟨r⟩² / ⟨r²⟩ (Eq. 65). For ellipses it equals `continuous.stress`.

    >>> import numpy as np
    >>> float(stress(np.diag([1, 4, 9]), np.diag([9, 1, 4])).round(5))
    0.42078
    """
    return Stress(radii.whitened_products(g, g_ref)).at(scale)


def cv(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """CV_μ, the standard deviation of r over its mean (Eq. 66).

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

    The directions start on the first axis of the paper's frame, h = g_ref^(−1/2) g g_ref^(−1/2).
    With many of them the value tends to `stress`.

    >>> import numpy as np
    >>> float(sampled(np.diag([1, 9]), np.eye(2), directions=4, scale=1).round(5))  # √2 / 3
    0.4714
    """
    return Stress(radii.sampled_products(g, g_ref, directions)).at(scale)
