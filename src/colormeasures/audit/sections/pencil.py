"""Our single integrals for two ellipsoids, against the defining averages over the sphere."""

from collections.abc import Callable, Sequence
from functools import cache
from types import SimpleNamespace

from mpmath import mp

from colormeasures.audit.checks import both, equal
from colormeasures.audit.claims import Check
from colormeasures.audit.formulas import (
    Expr,
    as_written,
    function,
    integral_by,
    known,
    value,
    variable,
)
from colormeasures.audit.points import Ellipses, Spec, arguments
from colormeasures.audit.symbols import R_D, ln, mean, one, sqrt, t, π
from colormeasures.reference.quadrature import Matrix, Number, digits, forms

AXES = (0, 1, 2), (1, 2, 0), (2, 0, 1)  # i, j and k
EIGENVALUES = arguments("m_i=2 m_j=1.5 m_k=3")


def over_sphere(s: SimpleNamespace) -> Number:
    """⟨x_i² / (a + t b)⟩ by quadrature. The rule needs a tensor, so it gets 1 + x_i²."""
    (pencil, one_more), weights = forms(mp.diag([s.m_i, s.m_j, s.m_k]), mp.diag([2, 1, 1]))
    return mp.fdot(weights, [(x - 1) / q for x, q in zip(one_more, pencil)]) / mp.fsum(weights)


@cache
def inner_tensor(s: Ellipses, t: Number) -> Matrix:
    """⟨x xᵀ / (a + t b)⟩, from the formula in R_D. It is diagonal in the eigenframe."""
    m, frame = mp.eigsy(s.g + t * s.g_ref)
    diagonal = [value(by_R_D)(SimpleNamespace(m_i=m[i], m_j=m[j], m_k=m[k])) for i, j, k in AXES]
    return frame * mp.diag(diagonal) * frame.T


def inner(numerator: str, tensor: Callable[[Ellipses], Matrix]) -> Expr:
    """⟨xᵀ T x / (a + t b)⟩ for a tensor T, as a function of t."""

    def at(s: Ellipses, t: Number) -> Number:
        return mp.fdot(tensor(s), inner_tensor(s, t))

    tex = rf"\left\langle\frac{{{numerator}}}{{a + t\,b}}\right\rangle"
    return function(tex, at)(variable("", "s"), t)


def trapezoid(s: Ellipses, f: Callable[[Number], Number]) -> Number:
    """With ln t = 3 sinh(u / 3). It needs few nodes, and the four integrals share them."""
    log_error = digits() * mp.ln(10)
    # The integrands are singular only at t = −1 and between the −μ, which limits the step.
    furthest = max(abs(mp.ln(μ)) for μ in s.μ)
    step = 2 * mp.pi * mp.im(3 * mp.asinh(mp.mpc(furthest, mp.pi) / 3)) / log_error
    # Two of them fall only as exp(−|ln t| / 2).
    count = int(3 * mp.asinh((2 * log_error + furthest) / 3) / step) + 1
    total = 0
    with mp.workdps(digits()):  # nothing cancels here, and guard digits make R_D slow
        for k in range(-count, count + 1):
            u = k * step
            t = mp.exp(3 * mp.sinh(u / 3))
            total += f(t) * t * mp.cosh(u / 3)
    return total * step


def over_t(integrand: Expr) -> Expr:
    return integral_by(trapezoid, integrand, t)


with as_written():
    a, b = variable("a", "1 / e**2"), variable("b", "1 / v**2")  # e and v are the two radii
    m_i = known("m_i", lambda s: s.m_i)
    m_j = known("m_j", lambda s: s.m_j)
    m_k = known("m_k", lambda s: s.m_k)
    by_R_D = R_D(1 / m_j, 1 / m_k, 1 / m_i) / (3 * m_i * sqrt(m_i * m_j * m_k))
    of_x_i = known(r"\left\langle\frac{x_i^2}{a + t\,b}\right\rangle", over_sphere)
    of_1 = inner("1", lambda s: mp.eye(3))
    of_b = inner("b", lambda s: s.g_ref)
    of_a_minus_b = inner("a - b", lambda s: s.g - s.g_ref)


def pencil_integrals(at: Sequence[Spec]) -> Check:
    says = (
        "as the eigenvalues of two ellipsoids along the axes, ⟨1 / √(ab)⟩ is {computed} over the "
        "sphere and {printed} by the integral"
    )
    with as_written():
        return both(
            equal(mean(1 / sqrt(a * b)), 1 / π * over_t(of_1 * (one / sqrt(t))), at=at, says=says),
            equal(mean(sqrt(b / a)), 1 / π * over_t(of_b * (one / sqrt(t))), at=at),
            equal(mean(ln(a / b)), over_t(of_a_minus_b * (one / (1 + t))), at=at),
            equal(mean(ln(a / b) ** 2), 2 * over_t(of_a_minus_b * (ln(t) / (1 + t))), at=at),
            equal(of_x_i, by_R_D, at=EIGENVALUES),
        )
