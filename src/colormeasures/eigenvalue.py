"""The eigenvalue measure."""

from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import DEv
from colormeasures._numerics.spectrum import eigenvalue_logs

__all__ = ["d_ev"]


def d_ev(g: ArrayLike, g_ref: ArrayLike, *, scale: ArrayLike | None = None) -> FloatArray:
    """d_ev² = ⟨ln² √(F μ)⟩ over the eigenvalues μ of `g` relative to `g_ref` (Eqs. 74 to 76).

    Parameters
    ----------
    g, g_ref : array_like, shape (..., n, n)
        The experiment's tensor and the model's, with n = 2 or 3. They broadcast.
    scale : array_like, optional
        The factor F, which multiplies `g`. By default it is the optimal one.

    Returns
    -------
    float or ndarray
        d_ev, for each pair of tensors.

    References
    ----------
    Candry et al. (2022), Optics Express 30, 36307.

    Examples
    --------
    >>> float(d_ev([[1, 0], [0, 4]], [[1, 0], [0, 1]]).round(4))
    0.3466
    """
    return DEv(eigenvalue_logs(g, g_ref)).at(scale)
