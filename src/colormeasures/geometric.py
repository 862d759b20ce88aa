"""Pant's geometric measure. An affine map keeps ratios of volumes, so `g_ref` is made a ball."""

from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.overlap import Overlap
from colormeasures._numerics.spectrum import spectrum

__all__ = ["pant"]


def pant(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """R̄ = 1 − intersection / union of two ellipses or ellipsoids (Eqs. 82 to 84, 125 to 132).

    `scale` is F, which multiplies `g_ref`; it is optimal unless given. For ellipses the optimum
    has equal areas. For ellipsoids it does not have equal volumes.

    >>> import numpy as np
    >>> float(pant(np.diag([1, 19]), np.eye(2)).round(5))
    0.60263
    >>> float(pant(np.diag([1, 4, 9]), np.eye(3)).round(4))
    0.5063
    """
    return Overlap(spectrum(g, g_ref)).at(scale)
