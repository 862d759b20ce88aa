"""The paper's symbols. What each stands for comes from the test point, and from no formula.

A formula reads as it does on the page, but for these spellings:

    one / x     1 / x, as a fraction of its own after another factor. With a plain 1, SymPy would
                put that factor on top of the fraction.
    frac(1, 4)  ¼, which Python's 1 / 4 would turn into a rounded number.
    ν2_         ν₂′: an underscore at the end is a prime.
    small       δλ² + δγ² − 2 δλ δγ cos 2Δθ, which is δμ² for small eccentricities (Eq. 73).
    mean(x)     ⟨x⟩.
    x_V, x_E    The radii ‖x‖_V of the experiment and ‖x‖_E of the model.
"""

from typing import Any

import sympy
from mpmath import mp

from colormeasures.audit.formulas import (
    Expr,
    Notation,
    Operator,
    as_written,
    function,
    known,
    named,
    variable,
)
from colormeasures.audit.points import trace
from colormeasures.reference import measures

π, i, infinity, frac = sympy.pi, sympy.I, sympy.oo, sympy.Rational
one = Notation("1", "1")
sqrt, cos, sin, tan = sympy.sqrt, sympy.cos, sympy.sin, sympy.tan
K, E = function(r"K\left(#1\right)", mp.ellipk), function(r"E\left(#1\right)", mp.ellipe)
Π = function(r"\Pi\left(#1,#2\right)", mp.ellippi)
R_F = function(r"R_F\left(#1,#2,#3\right)", mp.elliprf)
R_G = function(r"R_G\left(#1,#2,#3\right)", mp.elliprg)
R_D = function(r"R_D\left(#1,#2,#3\right)", mp.elliprd)
# Duplication is valid for real x, y, z with at most one of them zero, and far quicker.
R_J = function(r"R_J\left(#1,#2,#3,#4\right)", lambda *x: mp.elliprj(*x, integration=0))
imaginary = function(r"\Im\left[#1\right]", mp.im)
smaller = function(r"\min\left(#1,#2\right)", min)
larger = function(r"\max\left(#1,#2\right)", max)
absolute = function(r"\left|#1\right|", abs)


def ln(x: Expr) -> Expr:
    return Operator(r"\ln\left(#1\right)" if x.is_Add else r"\ln #1", "mp.ln(#1)", x)


def plus_minus(a: Expr, b: Expr) -> Expr:
    return Notation(r"#1\pm #2", "np.array([#1 + #2, #1 - #2])", a, b)


def stack(*x: Expr) -> Expr:
    places = [f"#{k + 1}" for k in range(len(x))]
    tex = r"\begin{bmatrix}" + r"\\".join(places) + r"\end{bmatrix}"
    return Notation(tex, f"np.array([{', '.join(places)}])", *x)


def remainder(order: int) -> Expr:
    """O(δ^order). A series with it is checked up to the order before."""
    return Notation(r"O\left(\delta^{#1}\right)", "0", order)


# What means, integrals and searches run over. Radii stand in for the differences (Section 2.1).
ΔE, ΔV = variable(r"\Delta E_k", "e"), variable(r"\Delta V_k", "v")
x_V, x_E = variable(r"\left\|x\right\|_V", "e"), variable(r"\left\|x\right\|_E", "v")
x_Vμ, μi = variable(r"\left\|x\right\|_{V,\mu}", "radius"), variable(r"\mu_i", "mu")
F, t, θ = variable("F", "f"), variable("t", "t"), variable(r"\theta", "theta")


def mean(x: Expr, index: str = "") -> Expr:
    """Over the eigenvalues, the transformed directions, or else the pairs or directions."""
    code = "s.pairs.mean(lambda e, v: #1)"
    if x.has(μi):
        code = "mp.fsum(#1 for mu in s.μ) / len(s.μ)"
    elif x.has(x_Vμ):
        code = "s.transformed.mean(lambda radius, _: #1)"
    brackets = r"\left\langle #1\right\rangle"
    if index:
        brackets += f"_{index}"
    return Notation(brackets, code, x)


def overline(x: Expr) -> Expr:
    return Operator(r"\overline{#1}", "s.overline(lambda s: #1)", x)


def _eccentricity(eigenvalues: Any) -> Any:
    return (eigenvalues[1] - eigenvalues[0]) / (eigenvalues[1] + eigenvalues[0])


def _q(g: Any) -> Any:
    return trace(g) / (2 * mp.sqrt(mp.det(g)))


# Two ellipses, or an ellipsoid and the unit ball.
δλ, δγ = known(r"\delta_\lambda", lambda s: s.δλ), known(r"\delta_\gamma", lambda s: s.δγ)
δμ = known(r"\delta_\mu", lambda s: _eccentricity(s.μ))
δ12, δ23 = known(r"\delta_{12}", lambda s: s.δ12), known(r"\delta_{23}", lambda s: s.δ23)
Δθ = known(r"\Delta\theta", lambda s: s.Δθ)
λ1, λ2 = known(r"\lambda_1", lambda s: s.λ[0]), known(r"\lambda_2", lambda s: s.λ[1])
γ1, γ2 = known(r"\gamma_1", lambda s: s.γ[0]), known(r"\gamma_2", lambda s: s.γ[1])
μ1, μ2 = known(r"\mu_1", lambda s: s.μ[0]), known(r"\mu_2", lambda s: s.μ[1])
μ3 = known(r"\mu_3", lambda s: s.μ[2])
qλ, qγ = known(r"q_\lambda", lambda s: _q(s.g_ref)), known(r"q_\gamma", lambda s: _q(s.g))
qμ = known(r"q_\mu", lambda s: _q(mp.diag(s.μ)))
ν1, ν2 = known(r"\nu_1", lambda s: s.ν[0]), known(r"\nu_2", lambda s: s.ν[1])
a = known("a", lambda s: mp.sqrt(s.g[0, 0] / s.g[1, 1]))
b = known("b", lambda s: -s.g[0, 1] / s.g[1, 1])
c = known("c", lambda s: mp.sqrt(s.g_ref[0, 0] / s.g_ref[1, 1]))

# The measures, from their defining averages at the optimal scale factor.
V_AB = known("V_{AB}", lambda s: s.pairs.v_ab())
γ = known(r"\gamma", lambda s: 1 + s.pairs.gamma_bar())
γ_bar = known(r"\bar\gamma", lambda s: s.pairs.gamma_bar())
CV = known(r"\mathrm{CV}", lambda s: s.pairs.cv())
STRESS = known(r"\mathrm{STRESS}", lambda s: s.pairs.stress())
r, r_bar = known("r", lambda s: 1 - s.pairs.r_bar()), known(r"\bar r", lambda s: s.pairs.r_bar())
V_ABμ = known(r"V_{AB,\mu}", lambda s: s.transformed.v_ab())
γμ = known(r"\gamma_\mu", lambda s: 1 + s.transformed.gamma_bar())
γ_barμ = known(r"\bar\gamma_\mu", lambda s: s.transformed.gamma_bar())
CVμ = known(r"\mathrm{CV}_\mu", lambda s: s.transformed.cv())
STRESSμ = known(r"\mathrm{STRESS}_\mu", lambda s: s.transformed.stress())
d_ev = known("d_{ev}", lambda s: measures.d_ev(s.g, s.g_ref))
R_opt = known(r"\bar R_\mathrm{opt}", lambda s: s.pant)

with as_written():  # shorthands
    EV = named(r"\left(\mathrm{E/V}\right)_k", ΔE / ΔV)
    cos2Δθ = cos(2 * Δθ)
    small = δλ**2 + δγ**2 - 2 * δλ * δγ * cos2Δθ
    ν1_, ν2_ = named(r"{\nu'_1}", ν1 / (ν1 - 1)), named(r"{\nu'_2}", ν2 / (1 - ν2))
