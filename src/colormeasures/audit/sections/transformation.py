"""Section 3: the transformed measures, Eqs. 59 to 73."""

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import (
    both,
    coefficients,
    differs,
    equal,
    limit,
    quoted,
    series,
    unshown,
)
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if
from colormeasures.audit.formulas import Expr, as_written, integral, known, value
from colormeasures.audit.points import EQUAL, GENERIC, PAIRS, Ellipses, points, trace
from colormeasures.audit.sections.introduction import four
from colormeasures.audit.sweeps import end_of_order, excess, figure5, ranked
from colormeasures.audit.symbols import *
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Matrix, Number

ORDER = "γ̄", "CV", "V_AB", "STRESS"
[AGAINST_CIRCLE] = points(Ellipses, "δλ=0 δγ=1δ Δθ=0")


def h(s: Ellipses) -> Matrix:
    root = mp.diag([x**-0.5 for x in s.λ])
    return root * s.g * root


def slope_ratio(measure: Expr, printed: str, exact: Expr, name: str) -> Check:
    def ratio() -> Number:
        above, below = (
            sum(coefficients(x, AGAINST_CIRCLE)[1].values()) for x in (measure, STRESSμ)
        )
        return above / below

    says = f"The slope of {name} is {{computed}} times that of STRESS."
    exactly_so = Check(lambda: [Comparison(says, value(exact)(None), ratio(), 1e-25, exact=True)])
    return both(quoted(says, printed, ratio), exactly_so)


def of_ratios(pairs: Pairs) -> dict[str, Number]:
    return {"γ̄": pairs.gamma_bar(), "V_AB": pairs.v_ab()}


def differences(s: Ellipses) -> Pairs:
    """ΔE and ΔV at unit offsets in all directions."""
    return Pairs([1 / x for x in s.pairs.v], [1 / x for x in s.pairs.e], s.pairs.weights)


def as_delta_tends_to_1() -> list[Comparison]:
    near, far = (figure5(np.array(1 - 10.0**-n)) for n in (6, 12))
    says = (
        f"At δμ = 1 − 10⁻⁶, V_AB,μ is {near['V_AB']:.2f} and STRESS_μ {near['STRESS']:.2f}; "
        f"at 1 − 10⁻¹² they are {far['V_AB']:.2f} and {far['STRESS']:.2f}."
    )
    return [Comparison(says, near["V_AB"] - near["STRESS"], far["V_AB"] - far["STRESS"], 0, "≤")]


def figure6(delta: FloatArray) -> tuple[sweeps.Curves, sweeps.Curves]:
    """Over its angles, with δλ = δ and δγ = δ/2. The caption has δ = 0.5."""
    setting = delta, delta / 2, np.linspace(3 * np.pi / 8, np.pi / 2, 10)[:, None]
    return sweeps.general(*setting), sweeps.whitened(*setting)


def largest_gap(delta: FloatArray) -> FloatArray:
    _, after = figure6(delta)
    return np.asarray((after["V_AB"] / after["STRESS"] - 1).max(axis=0))


def largest_change(delta: FloatArray) -> FloatArray:
    before, after = figure6(delta)
    return np.asarray(np.max([abs(after[name] / before[name] - 1) for name in before], axis=(0, 1)))


with as_written():
    tr_h = known(r"\mathrm{tr}\,h", lambda s: trace(h(s)))
    det_h = known(r"\det h", lambda s: mp.det(h(s)))
    ln_middle = ln((μ1 + μ2) / 2)
    integral_of_ln = integral(ln(1 - δμ * cos(2 * θ)), θ, 0, π / 2)
    integral_of_ln2 = integral(ln(1 - δμ * cos(2 * θ)) ** 2, θ, 0, π / 2)
    all_four, slope = stack(γ_barμ, CVμ, V_ABμ, STRESSμ), δμ / (2 * sqrt(2))
    FEW = [*GENERIC, EQUAL]

    CLAIMS = [
        Claim(
            "whitening",
            "Section 3",
            "The determinant and the trace of h.",
            both(
                equal(det_h, μ1 * μ2, γ1 * γ2 / (λ1 * λ2), at=PAIRS[1:]),
                equal(
                    tr_h,
                    μ1 + μ2,
                    known(
                        r"\mathrm{tr}\left(g\cdot(g^\mathrm{ref})^{-1}\right)",
                        lambda s: trace(s.g * s.g_ref**-1),
                    ),
                ),
            ),
        ),
        eq(
            59,
            "q from the two ellipses.",
            equal(qμ, tr_h / (2 * sqrt(det_h)), qλ * qγ * (1 - δλ * δγ * cos2Δθ)),
        ),
        eq(60, "The eccentricity from q.", equal(δμ**2, 1 - 1 / qμ**2)),
        eq(
            61,
            "The mean transformed radius.",
            equal(
                mean(x_Vμ),
                1 / sqrt(μ2) * (2 / π) * R_F(0, μ1 / μ2, 1),
                1 / sqrt(μ2) * (2 / π) * K(1 - μ1 / μ2),
            ),
        ),
        eq(
            62,
            "The mean of its inverse.",
            equal(
                mean(1 / x_Vμ),
                sqrt(μ2) * (2 / π) * (2 * R_G(0, μ1 / μ2, 1)),
                sqrt(μ2) * (2 / π) * E(1 - μ1 / μ2),
            ),
        ),
        eq(63, "The mean of its square.", equal(mean(x_Vμ**2), 1 / sqrt(μ1 * μ2), at=PAIRS[1:])),
        eq(
            64,
            "V_AB,μ in closed form.",
            equal(V_ABμ**2, 2 * (2 / π * sqrt(R_F(0, μ1 / μ2, 1) * (2 * R_G(0, μ1 / μ2, 1))) - 1)),
        ),
        eq(
            65,
            "STRESS_μ in closed form.",
            equal(STRESSμ**2, 1 - sqrt(μ1 / μ2) * (2 / π * R_F(0, μ1 / μ2, 1)) ** 2),
        ),
        eq(66, "CV_μ from STRESS.", equal(CVμ, STRESS / sqrt(1 - STRESS**2))),
        eq(
            67,
            "The mean log radius.",
            equal(-mean(ln(x_Vμ**2)), ln_middle + 2 / π * integral_of_ln, at=FEW),
        ),
        eq(
            68,
            "Its second moment.",
            equal(
                mean(ln(x_Vμ**2) ** 2),
                ln_middle**2 + 2 * ln_middle * (2 / π) * integral_of_ln + 2 / π * integral_of_ln2,
                at=FEW,
            ),
        ),
        eq(
            69,
            "γ_μ from those moments.",
            equal(ln(γμ) ** 2, frac(1, 4) * (mean(ln(x_Vμ**2) ** 2) - mean(ln(x_Vμ**2)) ** 2)),
        ),
        eq(
            70,
            "γ_μ from the integrals.",
            equal(
                ln(γμ) ** 2, 1 / (2 * π) * integral_of_ln2 - 1 / π**2 * integral_of_ln**2, at=FEW
            ),
        ),
        eq(
            71,
            "The first integral in closed form.",
            equal(1 / π * integral_of_ln, ln((sqrt(1 - δμ) + sqrt(1 + δμ)) / 2), at=FEW),
        ),
        eq(
            72,
            "The common limit of the four transformed measures.",
            limit(
                [δγ],
                all_four,
                slope,
                order=0,
                rays=points(Ellipses, "δλ=0.5 δγ=1δ Δθ=0"),
                of=("γ̄_μ"),
            ),
            erratum(
                "As the sentence before it says, the limit is δμ → 0; δγ → 0 is printed.",
                limit([δμ], all_four, slope, order=1, of="each measure"),
            ),
        ),
        eq(73, "δμ for near-circles.", limit([δλ, δγ], δμ**2, small, order=3)),
        Claim(
            "stress_v_ab_extreme",
            "After Eq. 73",
            "As δμ → 1, too, STRESS_μ and V_AB,μ are very similar, and equal for practical "
            "purposes.",
            Check(as_delta_tends_to_1),
            only_if(
                "The two agree at least to third order in δμ, and the table of descriptions gives "
                "their gap up to δμ = 0.99. In the limit itself STRESS_μ tends to 1, and V_AB,μ "
                "grows without bound.",
                unshown(series(V_ABμ, STRESSμ, order=3, rays=[AGAINST_CIRCLE], of="both")),
            ),
        ),
        Claim(
            "fig5_coincident",
            "Figure 5; Section 6",
            "V_AB,μ and STRESS are almost coincident.",
            gaps={"V_AB,μ exceeds STRESS by": excess(figure5, "V_AB", "STRESS")},
        ),
        Claim(
            "fig5_similar",
            "After Eq. 72",
            "The four transformed measures are very similar at larger δμ too.",
            gaps={"γ̄_μ exceeds STRESS by": excess(figure5, "γ̄", "STRESS")},
        ),
        Claim(
            "fig5_order",
            "Section 6",
            "Of the four transformed measures γ̄_μ is the largest, followed by CV_μ.",
            ranked("In Figure 5", figure5, *ORDER),
            note=lambda: end_of_order("In Figure 5", figure5, *ORDER),
        ),
        Claim(
            "slope_ratios",
            "Figure 5",
            "d_ev and R̄ start steeper by √2 ≈ 1.4 and 4√2/π ≈ 1.8.",
            both(
                slope_ratio(d_ev, "1.4", sqrt(2), "d_ev"),
                slope_ratio(R_opt, "1.8", 4 * sqrt(2) / π, "R̄"),
            ),
        ),
        Claim(
            "stress_invariant",
            "Section 3; Figure 6",
            "For ellipses the transformation leaves STRESS alone, and changes γ̄, V_AB and CV.",
            both(
                equal(STRESS, STRESSμ),
                differs(γ_bar, γ_barμ, GENERIC[1], "it takes γ̄ from {} to {}"),
                differs(V_AB, V_ABμ, GENERIC[1], "it takes V_AB from {} to {}"),
                differs(CV, CVμ, GENERIC[1], "it takes CV from {} to {}"),
            ),
        ),
        Claim(
            "radii_for_differences",
            "Before Eq. 25",
            "Putting radii in place of ΔE and ΔV makes no difference to V_AB and γ. For the other "
            "measures it is adopted as the definition.",
            equal(
                lambda s: of_ratios(s.pairs),
                lambda s: of_ratios(differences(s)),
                at=GENERIC,
                says=(
                    "{name} is {computed} from the radii, and {printed} from ΔE and ΔV at unit "
                    "offsets"
                ),
            ),
        ),
        Claim(
            "nu_is_mu",
            "Section 3",
            "The roots ν coincide with the eigenvalues μ of h.",
            unshown(
                equal(
                    ν1, μ2, says="the larger root is {computed} and the larger eigenvalue {printed}"
                )
            ),
            only_if(
                "They do up to a common factor. The argument uses only their ratio.",
                equal(ν2 / ν1, μ1 / μ2),
            ),
        ),
        Claim(
            "small_invariant",
            "Section 3",
            "For near-circles the transformation changes none of the four measures.",
            series(
                lambda s: four(s.pairs),
                lambda s: four(s.transformed),
                order=2,
                of="{name}, transformed or not,",
            ),
        ),
        Claim(
            "fig6_coincident",
            "Figure 6",
            "In Figure 6, which has δ = 0.5, the curves of STRESS and V_AB,μ can hardly be told "
            "apart.",
            gaps={"With δλ = δ and δγ = δ/2, V_AB,μ exceeds STRESS by up to": largest_gap},
        ),
        Claim(
            "fig6_modest",
            "Section 6",
            "In Figure 6, which has δ = 0.5, the transformation changes the measures only "
            "modestly.",
            gaps={"With δλ = δ and δγ = δ/2, a measure changes by up to": largest_change},
        ),
    ]
