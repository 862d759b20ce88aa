"""The eigenvalue measure."""

from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import DEv
from colormeasures._numerics.spectrum import eigenvalue_logs

__all__ = ["d_ev"]


def d_ev(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """d_ev² = ⟨ln² √(F μ)⟩ over the eigenvalues μ of `g` relative to `g_ref` (Eqs. 74 to 76).

    `scale` is F, which multiplies `g`; it is optimal unless given.

    >>> float(d_ev([[1, 0], [0, 4]], [[1, 0], [0, 1]]).round(4))
    0.3466
    """
    return DEv(eigenvalue_logs(g, g_ref)).at(scale)
