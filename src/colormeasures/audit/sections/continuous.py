"""Sections 2.1 and 2.2: the continuous measures, Eqs. 20 to 47."""

from mpmath import mp

from colormeasures.audit.checks import both, defined, defined_as, equal, quoted, unshown
from colormeasures.audit.claims import Check, Claim, eq, erratum
from colormeasures.audit.formulas import (
    Expr,
    as_written,
    integral,
    known,
    least,
    named,
    tex,
    value,
    variable,
)
from colormeasures.audit.points import ALIGNED, ASKEW, GENERIC, SOME, Ellipses, trace
from colormeasures.audit.sections.appendix_b import (
    I_0,
    I_2,
    as_b_vanishes,
    experiment,
    model,
    third_kind,
)
from colormeasures.audit.sections.introduction import (
    CV_at_F,
    STRESS_at_F,
    V_AB_at_F,
    dσ,
    free_parameters,
    γ_at_F,
)
from colormeasures.audit.symbols import *
from colormeasures.reference import measures
from colormeasures.reference.measures import radius
from colormeasures.reference.quadrature import Matrix, Number

THETA = mp.mpf(0.875)  # any direction


def along(g: Matrix) -> Number:
    unit = mp.matrix(mp.cos_sin(THETA))
    return (unit.T * g * unit)[0]


def threshold(g: Matrix) -> Number:
    """The length at which dσ = 1, by search."""
    return mp.findroot(lambda length: length**2 * along(g) - 1, 1)


def exchanged(x: Expr, reflected: bool = False) -> Expr:
    """I₁ with the two eccentricities exchanged."""
    if reflected:
        symbol = r"I_1(\delta_\gamma,\delta_\lambda,-\Delta\theta)"
        return known(symbol, lambda s: value(x)(Ellipses(s.δγ, s.δλ, -s.Δθ)))
    symbol = r"I_1(\delta_\gamma,\delta_\lambda,\Delta\theta)"
    return known(symbol, lambda s: value(x)(Ellipses(s.δγ, s.δλ, s.Δθ)))


def axis_ratio(delta: str) -> Number:
    return radius(measures.tensor(delta), mp.pi / 2) / radius(measures.tensor(delta), 0)


def angles(count: int) -> Check:
    """The parameters of two ellipsoids up to rotation, less their six semi-axes."""
    says = (
        "Two ellipsoids have 9 parameters apart from a common rotation. Six are semi-axes, which "
        "leaves {computed} angles."
    )
    check = quoted(says, str(count), lambda: free_parameters(3, "rotation") - 6)
    return Check(check.run, rf"{count}\text{{ angles}}")


def after_substitution(denominator: Expr) -> Check:
    """The form in the direction θ = arctan t, times 1 + t², here at t = 2."""
    exact = known(
        r"(1+t^2)\,\hat x'\cdot g^\mathrm{ref}\cdot\hat x",
        lambda s: 5 / radius(s.g_ref, mp.atan(2)) ** 2,
    )
    says = "putting tan θ = t = 2 gives {computed} in place of this sum, which is {printed}"
    check = equal(exact, lambda s: value(denominator, "t")(s, 2), at=GENERIC, says=says)
    return Check(check.run, tex(denominator))


with as_written():
    form = known(r"\hat x'_k\cdot g\cdot\hat x_k", lambda s: along(s.g))
    form_ref = known(r"\hat x'_k\cdot g^\mathrm{ref}\cdot\hat x_k", lambda s: along(s.g_ref))
    length = variable(r"\left\|x_k\right\|")
    radius_V = known(r"\left\|x_k\right\|_{\Delta V=1}", lambda s: threshold(s.g))
    radius_E = known(r"\left\|x_k\right\|_{\Delta E=1}", lambda s: threshold(s.g_ref))
    tr = known(r"\mathrm{tr}_\lambda", lambda s: trace(s.g_ref))
    det = known(r"{\det}_\lambda", lambda s: mp.det(s.g_ref))
    product = mean(x_E * x_V) / (sqrt(mean(x_E**2)) * sqrt(mean(x_V**2)))
    roundness = (1 - δλ**2) ** frac(1, 4) * (1 - δγ**2) ** frac(1, 4)
    wave_λ, wave_γ = 1 - δλ * cos(2 * θ), 1 - δγ * cos(2 * (θ - Δθ))
    sizes = (λ1 * λ2) ** frac(1, 4) / (γ1 * γ2) ** frac(1, 4) * sqrt(qλ / qγ)
    inverse_sizes = (γ1 * γ2) ** frac(1, 4) / (λ1 * λ2) ** frac(1, 4) * sqrt(qγ / qλ)
    I_1 = named(
        "I_1",
        1 / π * integral(sqrt(model / experiment) * (one / (1 + t**2)), t, -infinity, infinity),
    )
    I_1_ = named(
        "I'_1",
        1 / π * integral(sqrt(experiment / model) * (one / (1 + t**2)), t, -infinity, infinity),
    )
    eq36 = roundness * (one / π) * integral(1 / (sqrt(wave_λ) * sqrt(wave_γ)), θ, -π / 2, π / 2)
    braces_47 = (c**2 + ν2_**2 * b**2) / (1 + ν2_**2 * b**2) * R_F(0, ν2 / ν1, 1) + frac(1, 3) * (1 - c**2) * third_kind  # fmt: skip
    eq47 = 2 / π * (one / sqrt(ν1 * (a**2 - b**2))) * braces_47

    CLAIMS = [
        eq(
            20,
            "The line element of Eq. 1 as a matrix product.",
            defined(dσ**2, variable(r"x'\cdot g\cdot x")),
        ),
        Claim(
            "semi_axes",
            "Figure 1",
            "The semi-axes are 1/√γ₁ at Δθ, and 1/√γ₂ across it.",
            equal(
                lambda s: {"along": radius(s.g, s.Δθ), "across": radius(s.g, s.Δθ + mp.pi / 2)},
                stack(1 / sqrt(γ1), 1 / sqrt(γ2)),
                says="the radius {name} Δθ is {computed}, and the eigenvalue gives {printed}",
            ),
        ),
        eq(
            21,
            "The length of an offset.",
            defined(
                variable(r"\left\|x\right\|"), dσ / sqrt(variable(r"\hat x'\cdot g\cdot\hat x"))
            ),
        ),
        eq(
            22,
            "The two differences of one offset.",
            defined(length, ΔV / sqrt(form), ΔE / sqrt(form_ref)),
        ),
        eq(23, "Their ratio.", defined(ΔE / ΔV, sqrt(form_ref / form))),
        eq(
            24,
            "The threshold radii have that same ratio, here at θ = 0.875.",
            equal(radius_V / radius_E, sqrt(form_ref / form)),
        ),
        eq(
            25,
            "Continuous V_AB, which is the least Eq. 3 over all directions.",
            equal(
                named("V_{AB}^2", least(V_AB_at_F)),
                2 * (sqrt(mean(x_V / x_E) * mean(x_E / x_V)) - 1),
                at=SOME,
            ),
        ),
        eq(
            26,
            "Continuous γ, likewise from Eq. 6.",
            equal(
                named(r"(\ln\gamma)^2", least(γ_at_F)),
                mean(ln(x_V / x_E) ** 2) - mean(ln(x_V / x_E)) ** 2,
                at=SOME,
            ),
        ),
        eq(
            27,
            "Continuous STRESS, from Eq. 14.",
            equal(
                named(r"\mathrm{STRESS}^2", least(STRESS_at_F)),
                1 - mean(x_E * x_V) ** 2 / (mean(x_V**2) * mean(x_E**2)),
                at=SOME,
            ),
        ),
        eq(
            28,
            "Continuous CV, from Eq. 9.",
            equal(
                named(r"\mathrm{CV}^2", least(CV_at_F)),
                (mean(x_V**2) * mean(x_E**2) - mean(x_V * x_E) ** 2)
                / (mean(x_V) ** 2 * mean(x_E**2)),
                at=SOME,
            ),
        ),
        eq(29, "CV in terms of STRESS.", equal(CV**2, mean(x_V**2) / mean(x_V) ** 2 * STRESS**2)),
        eq(
            30,
            "The correlation of the radii.",
            equal(
                r,
                (mean(x_E * x_V) - mean(x_V) * mean(x_E))
                / sqrt((mean(x_E**2) - mean(x_E) ** 2) * (mean(x_V**2) - mean(x_V) ** 2)),
                at=GENERIC + ALIGNED[:3],
            ),
        ),
        Claim(
            "orientation_angles",
            "Section 2.2",
            "Two angles give the relative orientation of two ellipsoids.",
            angles(2),
            erratum(
                "As the count of 9 parameters in Section 1 implies, it takes three angles, not "
                "two, to orient one ellipsoid against another.",
                angles(3),
            ),
        ),
        eq(
            31,
            "The eccentricity and the eigenvalues.",
            both(
                equal(δλ, (1 - λ1 / λ2) / (1 + λ1 / λ2)),
                equal(λ1 / λ2, (1 - δλ) / (1 + δλ)),
                equal((λ1 + λ2) / 2, λ1 / (1 - δλ), λ2 / (1 + δλ)),
            ),
        ),
        Claim(
            "aspect_ratios",
            "After Eq. 31; Figure 2",
            "b/a is 0.58, 0.33 and 0.23 = 1/√19 at δ = 0.5, 0.8 and 0.9.",
            both(
                quoted("At δ = 0.5, b/a is {computed}.", "0.58", lambda: axis_ratio("0.5")),
                quoted("At δ = 0.8, b/a is {computed}.", "0.33", lambda: axis_ratio("0.8")),
                quoted("At δ = 0.9, b/a is {computed}.", "0.23", lambda: axis_ratio("0.9")),
                quoted(
                    "At δ = 0.9, (a/b)² is {computed}.",
                    "19.000000000000",
                    lambda: axis_ratio("0.9") ** -2,
                ),
            ),
        ),
        eq(
            32,
            "The parameter q. The first equality defines it, and the second is checked.",
            defined_as(qλ, tr / (2 * sqrt(det)), 1 / sqrt(1 - δλ**2)),
        ),
        eq(
            33,
            "The mean radius as two integrals.",
            equal(
                mean(x_E),
                sqrt(2 / (λ1 + λ2)) * (2 / π) * integral(1 / sqrt(wave_λ), θ, 0, π / 2),
                2 / π * integral(1 / (sqrt(λ1 * t**2 + λ2) * sqrt(1 + t**2)), t, 0, infinity),
                at=ASKEW,
            ),
        ),
        Claim(
            "tan_substitution",
            "Eqs. 33 and 35",
            "The substitution tan θ = t gives the second integrands.",
            after_substitution(λ1 * t**2 + λ2),
            erratum(
                "The substitution tan θ = t gives λ₁ + λ₂t², not λ₁t² + λ₂, which follows from "
                "cot θ = t. Both integrals keep their value.",
                after_substitution(λ1 + λ2 * t**2),
            ),
        ),
        eq(
            34,
            "The mean radius in closed form.",
            equal(mean(x_E), 1 / sqrt(λ2) * (2 / π) * K(1 - λ1 / λ2)),
        ),
        eq(
            35,
            "The mean squared radius.",
            equal(
                mean(x_E**2),
                2 / (λ1 + λ2) * (2 / π) * integral(1 / wave_λ, θ, 0, π / 2),
                2 / π * integral(1 / (λ1 * t**2 + λ2), t, 0, infinity),
                1 / sqrt(λ1 * λ2),
                at=ASKEW[1:],
            ),
        ),
        eq(
            36,
            "The normalised mean product, with the printed subscript v read as V.",
            equal(product, eq36, at=SOME),
        ),
        eq(
            37,
            "The same through I₀.",
            equal(product, roundness / (sqrt(1 + δλ) * sqrt(1 + δγ * cos2Δθ)) * I_0),
        ),
        eq(38, "The integral I₀.", defined(I_0)),
        eq(
            39,
            "The normalised mean product in closed form.",
            equal(product, (ν2 / ν1) ** frac(1, 4) * (2 / π) * R_F(0, ν2 / ν1, 1)),
        ),
        eq(
            40,
            "The mean ratio of the radii.",
            equal(
                mean(x_V / x_E),
                sizes * (one / π) * integral(sqrt(wave_λ) / sqrt(wave_γ), θ, -π / 2, π / 2),
                at=SOME,
            ),
        ),
        eq(
            41,
            "The same through I₁.",
            equal(mean(x_V / x_E), sizes * sqrt((1 + δλ) / (1 + δγ * cos2Δθ)) * I_1),
        ),
        eq(42, "The integral I₁.", defined(I_1)),
        eq(
            43,
            "The mean inverse ratio, through the I₁′ of Eq. 44.",
            equal(
                mean(x_E / x_V), inverse_sizes * sqrt((1 + δγ) / (1 + δλ * cos2Δθ)) * I_1_, at=SOME
            ),
            erratum(
                "With the I₁′ of Eq. 44, cos 2Δθ belongs in the numerator. The printed factor is "
                "the right one for I₁(δγ, δλ, Δθ).",
                both(
                    equal(
                        mean(x_E / x_V),
                        inverse_sizes * sqrt((1 + δγ * cos2Δθ) / (1 + δλ)) * I_1_,
                        at=SOME,
                    ),
                    unshown(
                        equal(
                            mean(x_E / x_V),
                            inverse_sizes * sqrt((1 + δγ) / (1 + δλ * cos2Δθ)) * exchanged(I_1),
                            at=SOME,
                        )
                    ),
                ),
                misleads=True,
            ),
        ),
        eq(44, "The integral I₁′.", defined(I_1_)),
        Claim(
            "i1_symmetry",
            "After Eq. 44",
            "I₁′ is I₁ with the two eccentricities exchanged.",
            equal(I_1_, exchanged(I_1, reflected=True), exchanged(I_1), at=SOME[:1]),
            erratum(
                "The symmetry relation lacks a factor, which is 1 for aligned ellipses. The two "
                "slips cancel, so that the printed pair gives the right average: both corrections "
                "must be made together.",
                equal(
                    I_1_,
                    sqrt((1 + δλ) * (1 + δγ) / ((1 + δλ * cos2Δθ) * (1 + δγ * cos2Δθ)))
                    * exchanged(I_1),
                    at=SOME,
                ),
                misleads=True,
            ),
            finding="eq43",
        ),
        eq(45, "I₁ from I₀ and I₂.", equal(I_1, I_0 - (1 - c**2) * I_2)),
        eq(46, "The integral I₂.", defined(I_2)),
        eq(
            47,
            "I₁ in closed form. At b = 0 it holds as a limit.",
            both(
                equal(I_1, eq47, at=ASKEW), unshown(equal(I_1, as_b_vanishes(eq47), at=ALIGNED[:3]))
            ),
        ),
    ]
