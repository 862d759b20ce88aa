"""Section 5 and appendix C: Pant's measure, Eqs. 82 to 86 and 125 to 132."""

from functools import cached_property

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import both, defined, descending, equal, limit
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, percent
from colormeasures.audit.formulas import argmin, as_written, function, known, named, value, variable
from colormeasures.audit.points import GENERIC, PERPENDICULAR, RAYS, UNEQUAL, Ellipses, Spec
from colormeasures.audit.sweeps import excess, figure5
from colormeasures.audit.symbols import *
from colormeasures.reference import measures
from colormeasures.reference.quadrature import Number


class Scaled(Ellipses):
    """With the model's eigenvalues times F, where 1 − x = F / √(μ₁μ₂)."""

    def __init__(self, x: Number, *rest: Number) -> None:
        super().__init__(*rest)
        self.x, self.F = x, (1 - x) * mp.sqrt(self.μ[0] * self.μ[1])
        self.λ = [self.F * size for size in self.λ]
        self.shared, self.union = measures.areas(self.g, self.F * self.g_ref)

    @cached_property
    def angles(self) -> tuple[Number, Number]:
        """φλ and φγ from the geometry: twice the angle that each arc spans where it is circular."""
        low, high = self.μ
        crossing = mp.findroot(
            lambda x: low * mp.cos(x) ** 2 + high * mp.sin(x) ** 2 - self.F,
            (0, mp.pi / 2),
            solver="anderson",
        )
        return 2 * crossing, mp.pi - 2 * mp.atan(mp.tan(crossing) * mp.sqrt(high / low))


def scaled(x: str, at: Spec) -> Spec:
    return Spec(Scaled, f"x={x} {at.text}")


CROSSING = [scaled(x, at) for x, at in zip(("0.3", "-0.7", "0.6", "-0.2"), UNEQUAL)]
NESTED = [scaled("0.9", GENERIC[0]), scaled("-9", GENERIC[1])]
OPTIMAL = [scaled("0", at) for at in UNEQUAL[:4]]
Aλ = known(r"A_\lambda", lambda s: mp.pi / mp.sqrt(mp.det(s.F * s.g_ref)))
Aγ = known(r"A_\gamma", lambda s: mp.pi / mp.sqrt(mp.det(s.g)))
A_shared = known(r"A_\cap", lambda s: s.shared)
R_bar = known(r"\bar R", lambda s: 1 - s.shared / s.union)
φλ, φγ = known(r"\phi_\lambda", lambda s: s.angles[0]), known(r"\phi_\gamma", lambda s: s.angles[1])
x = known("x", lambda s: s.x)
# The outlines touch where g − F g_ref is singular, and cross where its determinant is negative.
x_min = known(r"x_{\min}", lambda s: 1 - mp.sqrt(s.μ[1] / s.μ[0]))
x_max = known(r"x_{\max}", lambda s: 1 - mp.sqrt(s.μ[0] / s.μ[1]))
D_p = known("D_p", lambda s: -mp.det(s.g - s.F * s.g_ref) / mp.det(s.g))
F_best = known(
    r"F_\mathrm{opt}",
    lambda s: argmin(lambda f: measures.pant(s.g, s.g_ref, f), 1.5 * s.μ[0], 0.8 * s.μ[1]),
)
arctan = function(r"\arctan\left(#1,#2\right)", lambda x, y: mp.atan2(y, x))  # the abscissa first


def from_p_alone(s: Scaled) -> Number:
    k = value(p + sqrt(p**2 - 1))(s)
    return measures.pant(mp.diag([1 / k, k]), mp.eye(2), 1 - s.x)


def above_tangent(δ: FloatArray) -> FloatArray:
    return figure5(δ)["R̄"] / (2 * δ / np.pi) - 1


def most_linear() -> list[Comparison]:
    δ = sweeps.DELTAS[sweeps.DELTAS <= sweeps.JUDGED]
    misfit = {}
    for name, y in figure5(δ).items():
        line = δ * (y @ δ) / (δ @ δ)
        misfit[name] = float(np.linalg.norm(y - line) / np.linalg.norm(y))
    own = misfit.pop("R̄")
    next_best = min(misfit, key=lambda name: misfit[name])
    other = misfit[next_best]
    says = (
        f"Up to δμ = {sweeps.JUDGED}, R̄ departs from a straight line through zero by "
        f"{percent(own)} (rms), and the next best, {next_best}, by {percent(other)}."
    )
    return [Comparison(says, other, own, 0, "≤")]


with as_written():
    p = named("p", qλ * qγ * (1 - δλ * δγ * cos2Δθ))
    size_λ, size_γ = sqrt(λ1 * λ2), sqrt(γ1 * γ2)
    eq127 = equal(tan(φλ), sqrt(D_p) / (p - 1 + x), at=CROSSING)
    eq128 = equal(φλ, arctan(p - 1 + x, sqrt(D_p)), at=CROSSING)
    second_tangent, second_angle = sqrt(D_p) / (p * (1 - x) - 1), arctan(p * (1 - x) - 1, sqrt(D_p))
    low, high = p - sqrt(p**2 - 1), p + sqrt(p**2 - 1)

    CLAIMS = [
        eq(
            82,
            "R̄ from the two areas and their intersection.",
            equal(R_bar, (Aλ + Aγ - 2 * A_shared) / (Aλ + Aγ - A_shared), at=CROSSING + NESTED),
        ),
        eq(
            83,
            "R̄ of nested ellipses.",
            equal(R_bar, 1 - smaller(size_λ, size_γ) / larger(size_λ, size_γ), at=NESTED),
        ),
        eq(
            84,
            "The intersection from two angles, with λ already scaled by F.",
            equal(A_shared, φλ / sqrt(λ1 * λ2) + φγ / sqrt(γ1 * γ2), at=CROSSING),
        ),
        Claim(
            "pant_invariant",
            "Section 5; abstract",
            "The transformation leaves R̄ alone.",
            equal(
                R_bar,
                lambda s: measures.pant(mp.diag(s.μ), mp.eye(2), s.F),
                at=CROSSING,
                says="R̄ is {computed} before the transformation and {printed} after it",
            ),
        ),
        eq(
            85,
            "p for near-circles.",
            limit([variable(r"\delta")], 2 * (p - 1), small, δμ**2, order=3),
        ),
        eq(
            86,
            "R̄ for near-circles.",
            limit(
                [variable(r"\delta")],
                R_opt,
                2 / π * sqrt(2 * (p - 1)),
                2 / π * δμ,
                order=1,
                rays=RAYS[:3],
            ),
        ),
        Claim(
            "pant_follows_d_ev",
            "After Eq. 86",
            "In Figure 5, R̄ closely follows d_ev.",
            gaps={"R̄ differs from d_ev by": excess(figure5, "R̄", "d_ev")},
        ),
        Claim(
            "pant_most_linear",
            "After Eq. 86",
            "R̄ is the most linear measure of Figure 5.",
            Check(most_linear),
        ),
        Claim(
            "pant_accelerates",
            "After Eq. 86",
            "R̄ accelerates only slightly as δμ grows.",
            gaps={"R̄ differs from its tangent at zero by": above_tangent},
        ),
        eq(
            125,
            "The one parameter that, with the scale factor, fixes R̄.",
            both(
                equal(
                    R_bar,
                    from_p_alone,
                    at=CROSSING,
                    says=(
                        "R̄ is {computed}, and {printed} for a circle and an ellipse with the same "
                        "p and x"
                    ),
                ),
                defined(p),
                descending(p, 1, at=UNEQUAL),
            ),
        ),
        eq(
            126,
            "D_p, which is positive exactly when the outlines cross.",
            equal(D_p, 2 * (p - 1) * (1 - x) - x**2, at=CROSSING + NESTED),
        ),
        eq(
            127,
            "The two angles of the intersection.",
            both(
                eq127,
                equal(
                    tan(φλ),
                    second_tangent,
                    at=CROSSING,
                    says="tan φλ is {computed}, and the second formula gives {printed}",
                ),
            ),
            erratum(
                "The second angle is φγ.",
                both(eq127, equal(tan(φγ), second_tangent, at=CROSSING)),
                misleads=True,
            ),
        ),
        eq(
            128,
            "The same, with the abscissa as the first argument of arctan.",
            both(
                eq128,
                equal(
                    φλ,
                    second_angle,
                    at=CROSSING,
                    says="φλ is {computed}, and the second formula gives {printed}",
                ),
            ),
            erratum(
                "The second angle is φγ.",
                both(eq128, equal(φγ, second_angle, at=CROSSING)),
                misleads=True,
            ),
            finding="eq127",
        ),
        eq(
            129,
            "R̄ at any scale at which the outlines cross.",
            equal(
                R_bar,
                2 * ((π - (φλ + φγ) - x * (π / 2 - φγ)) / (2 * π - (φλ + φγ) - x * (π - φγ))),
                at=CROSSING,
            ),
        ),
        Claim(
            "pant_window",
            "After Eq. 129",
            "The range of x in which the outlines cross.",
            both(
                equal(
                    x_min,
                    low,
                    at=UNEQUAL,
                    says="the least x is {computed}, and the printed bound is {printed}",
                ),
                equal(x_max, high, at=UNEQUAL),
            ),
            erratum(
                "These are the bounds of 1 − x. The range of x then contains the optimum, x = 0.",
                both(equal(1 - x_max, low, at=UNEQUAL), equal(1 - x_min, high, at=UNEQUAL)),
                misleads=True,
            ),
        ),
        Claim(
            "pant_optimum",
            "After Eq. 129; Section 6",
            "The optimal scale factor for ellipses, at which the outlines always cross.",
            both(
                equal(F_best, sqrt(μ1 * μ2), at=[GENERIC[1], PERPENDICULAR]),
                descending(x_max, 0, x_min, at=UNEQUAL),
            ),
        ),
        eq(130, "D_p at the optimum.", equal(named("D_p(0)", D_p), 2 * (p - 1), at=OPTIMAL)),
        eq(
            131,
            "The two angles are equal there.",
            equal(φλ, φγ, arctan(p - 1, sqrt(2 * (p - 1))), at=OPTIMAL),
        ),
        eq(132, "The least R̄.", equal(R_opt, (1 - 2 / π * φλ) / (1 - 1 / π * φλ), at=OPTIMAL)),
    ]
