"""Section 1: the discrete measures, Eqs. 1 to 19."""

from itertools import combinations_with_replacement, product

import numpy as np
from mpmath import mp

from colormeasures.audit import macadam
from colormeasures.audit.checks import both, defined, differs, equal, quoted, unshown
from colormeasures.audit.claims import Check, Claim, Comparison, eq, only_if
from colormeasures.audit.formulas import (
    Expr,
    as_written,
    best,
    known,
    least,
    named,
    value,
    variable,
)
from colormeasures.audit.points import SAMPLES, Sample, points
from colormeasures.audit.symbols import *
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Number

# The note on each claim that holds for ln γ, which the paper exchanges with γ̄.
LN_GAMMA = "γ̄ itself is ln γ + (ln γ)²/2 + …, so it agrees to first order only."


def four(s: Pairs) -> dict[str, Number]:
    return {"γ̄": s.gamma_bar(), "V_AB": s.v_ab(), "CV": s.cv(), "STRESS": s.stress()}


def symmetric(s: Pairs) -> dict[str, Number]:
    return {"V_AB": s.v_ab(), "γ̄": s.gamma_bar(), "STRESS": s.stress(), "r̄": s.r_bar()}


def all_five(s: Pairs) -> dict[str, Number]:
    return four(s) | {"r̄": s.r_bar()}


def r_bar_extremes(s: Sample) -> dict[str, Number]:
    e = s.pairs.e
    return {"5 − ΔE": Pairs(e, [5 - x for x in e]).r_bar(), "ΔE": Pairs(e, e).r_bar()}


def swapped(s: Sample) -> Sample:
    return Sample(s.pairs.v, s.pairs.e)


def rescaled(s: Sample) -> Sample:
    return Sample([7 * e for e in s.pairs.e], [3 * v for v in s.pairs.v])


def free_parameters(n: int, group: str) -> int:
    """Elements of two tensors, less the rank of a group's action on them."""
    tensors = [mp.hilbert(n) + mp.diag([k**2 + 1 for k in range(n)]), mp.diag(range(1, n + 1))]
    upper = list(combinations_with_replacement(range(n), 2))
    generators = []
    for i, j in product(range(n), repeat=2):
        a = mp.zeros(n)
        a[i, j] = 1
        generators.append(a - a.T if group == "rotation" else a)
    moves = [[a.T * g + g * a for g in tensors] for a in generators]
    if group == "affine and scale":
        moves.append([tensors[0], 0 * tensors[1]])
    rows = mp.matrix([[g[i, j] for g in move for i, j in upper] for move in moves])
    rank = len([x for x in mp.svd_r(rows, compute_uv=False) if x > 1e-20])
    return len(tensors) * len(upper) - rank


def parameters(n: int, group: str, printed: str) -> Check:
    what = "a common rotation" if group == "rotation" else "a common affine map and a scale factor"
    says = f"Two tensors in {n}-D have {{computed}} parameters apart from {what}."
    return quoted(says, printed, lambda: free_parameters(n, group))


def directions(apart: float) -> Check:
    """At the 25 colours of MacAdam's Table III, counting those more than `apart` degrees apart."""

    def run() -> list[Comparison]:
        angles = [np.degrees(np.arctan(slopes)) for slopes in macadam.slopes() if len(slopes) > 1]
        counts = [int((np.diff(x, append=x[0] + 180) > apart).sum()) for x in angles]
        what = "such directions" if apart else "different slopes"
        says = (
            f"MacAdam's Table III has {min(counts)} to {max(counts)} {what} at each of "
            f"{len(counts)} colours, {sum(counts)} in all."
        )
        return [
            Comparison(says, 171, sum(counts)),
            Comparison(says, 5, min(counts)),
            Comparison(says, 9, max(counts)),
        ]

    return Check(run)


def F_opt(loss: Expr) -> Expr:
    return named(r"F_\mathrm{opt}", best(loss))


with as_written():
    N, dσ = known("N", lambda s: s.n), variable(r"d\sigma")
    V_AB_at_F = mean((ΔE - F * ΔV) ** 2 / (ΔE * F * ΔV))
    γ_at_F = mean(ln(F * EV) ** 2)
    CV_at_F = mean((ΔE - F * ΔV) ** 2) / mean(ΔE) ** 2
    STRESS_at_F = mean((F * ΔE - ΔV) ** 2) / mean(ΔV**2)
    V_M = named("V_M", N / (N - 1) * mean((F * ΔE - ΔV) ** 2))
    pearson = (mean(ΔE * ΔV) - mean(ΔE) * mean(ΔV)) / sqrt((mean(ΔE**2) - mean(ΔE) ** 2) * (mean(ΔV**2) - mean(ΔV) ** 2))  # fmt: skip
    v_m = value(least(V_M))

    CLAIMS = [
        eq(
            1,
            "The line element of a metric tensor.",
            defined(dσ**2, variable("g_{ij}(x)") * variable("dx^i") * variable("dx^j")),
        ),
        eq(
            2,
            "Distance along a geodesic.",
            defined(variable(r"\sigma"), variable(r"\int_A^B d\sigma")),
        ),
        eq(3, "V_AB at a scale factor F.", defined(V_AB**2, V_AB_at_F)),
        eq(
            4,
            "The F that minimises V_AB.",
            equal(F_opt(V_AB_at_F), sqrt(mean(EV) / mean(1 / EV)), at=SAMPLES),
        ),
        eq(
            5,
            "The least V_AB.",
            equal(
                named(r"V^2_{AB,\mathrm{opt}}", least(V_AB_at_F)),
                2 * (sqrt(mean(EV) * mean(1 / EV)) - 1),
                at=SAMPLES,
            ),
        ),
        eq(6, "γ at a scale factor F.", defined(ln(γ) ** 2, γ_at_F)),
        eq(7, "The F that minimises γ.", equal(ln(F_opt(γ_at_F)), -mean(ln(EV)), at=SAMPLES)),
        eq(
            8,
            "The least γ.",
            equal(
                named(r"(\ln\gamma_\mathrm{opt})^2", least(γ_at_F)),
                mean(ln(EV) ** 2) - mean(ln(EV)) ** 2,
                at=SAMPLES,
            ),
        ),
        eq(9, "CV at a scale factor F.", defined(CV**2, CV_at_F)),
        eq(
            10,
            "The F that minimises CV.",
            equal(F_opt(CV_at_F), mean(ΔE * ΔV) / mean(ΔV**2), at=SAMPLES),
        ),
        eq(
            11,
            "The least CV.",
            equal(
                named(r"\mathrm{CV}^2_\mathrm{opt}", least(CV_at_F)),
                (mean(ΔE**2) * mean(ΔV**2) - mean(ΔE * ΔV) ** 2) / (mean(ΔE) ** 2 * mean(ΔV**2)),
                at=SAMPLES,
            ),
        ),
        eq(12, "Pearson's correlation coefficient.", defined(r, pearson)),
        eq(13, "PF/3.", defined(variable(r"\mathrm{PF/3}"), frac(1, 3) * (V_AB + γ_bar + CV))),
        eq(14, "STRESS at a scale factor F.", defined(STRESS**2, STRESS_at_F)),
        eq(
            15,
            "The F that minimises STRESS.",
            equal(F_opt(STRESS_at_F), mean(ΔE * ΔV) / mean(ΔE**2), at=SAMPLES),
        ),
        eq(
            16,
            "The least STRESS.",
            equal(
                named(r"\mathrm{STRESS}^2_\mathrm{opt}", least(STRESS_at_F)),
                1 - mean(ΔV * ΔE) ** 2 / (mean(ΔE**2) * mean(ΔV**2)),
                at=SAMPLES,
            ),
        ),
        eq(
            17,
            "V_M, which has the same optimal F as STRESS.",
            both(
                defined(V_M),
                unshown(
                    equal(
                        best(V_M),
                        best(STRESS_at_F),
                        at=SAMPLES,
                        says="the optimal F is {computed} for V_M and {printed} for STRESS",
                    )
                ),
            ),
        ),
        eq(
            18,
            "The least V_M.",
            equal(
                named(r"V_{M,\mathrm{opt}}", least(V_M)),
                N / (N - 1) * mean(ΔV**2) * (1 - mean(ΔV * ΔE) ** 2 / (mean(ΔE**2) * mean(ΔV**2))),
                at=SAMPLES,
            ),
        ),
        eq(
            19,
            "Pant's R as intersection over union.",
            defined(variable("R"), variable(r"A_\cap") / variable(r"A_\cup")),
        ),
    ]

CLAIMS += [
    Claim(
        "discrete_symmetry",
        "Eqs. 5 to 16",
        "V_AB, γ, STRESS and r are symmetric; CV is not.",
        both(
            differs(
                CV,
                lambda s: swapped(s).pairs.cv(),
                SAMPLES[0],
                "exchanging the two takes CV from {} to {} and leaves the others alone",
            ),
            equal(
                lambda s: symmetric(s.pairs),
                lambda s: symmetric(swapped(s).pairs),
                at=SAMPLES,
                says="{name} is {computed}, and {printed} after the exchange",
            ),
        ),
    ),
    Claim(
        "discrete_scale",
        "Eqs. 5 to 16",
        "The optimal measures and r ignore the units of ΔE and ΔV.",
        equal(
            lambda s: all_five(s.pairs),
            lambda s: all_five(rescaled(s).pairs),
            at=SAMPLES,
            says="{name} is {computed}, and {printed} for 7ΔE against 3ΔV",
        ),
    ),
    Claim(
        "v_m_properties",
        "After Eq. 18",
        "V_M is neither symmetric nor scale invariant.",
        both(
            differs(
                v_m,
                lambda s: v_m(swapped(s)),
                SAMPLES[0],
                "exchanging the two takes V_M from {} to {}",
            ),
            differs(
                v_m, lambda s: v_m(rescaled(s)), SAMPLES[0], "V_M is {}, and {} for 7ΔE against 3ΔV"
            ),
        ),
    ),
    Claim(
        "r_bar_range",
        "After Eq. 12",
        "r̄ is 0 for ΔV = ΔE and 2 for perfect anticorrelation.",
        equal(
            r_bar_extremes,
            lambda s: (2, 0),
            at=SAMPLES,
            says="putting {name} in place of ΔV gives r̄ = {computed}",
        ),
    ),
    Claim(
        "one_direction",
        "Section 2.3",
        "A single direction always scores zero.",
        equal(
            lambda s: four(s.pairs),
            0,
            at=points(Sample, "ΔE=2, ΔV=3,", "ΔE=0.7, ΔV=0.2,"),
            says="{name} is {computed}",
        ),
    ),
    Claim(
        "mean_directions",
        "Section 1",
        "171 directions at 25 colours are 6.8 a colour.",
        quoted("171 / 25 is {computed}.", "6.8", lambda: mp.mpf(171) / 25),
    ),
    Claim(
        "parameter_counts",
        "Section 1",
        "Two ellipsoids (ellipses) have 9 (5) parameters up to rotation, and 2 (1) in the end.",
        both(
            parameters(3, "rotation", "9"),
            parameters(2, "rotation", "5"),
            parameters(3, "affine and scale", "2"),
            parameters(2, "affine and scale", "1"),
        ),
    ),
    Claim(
        "direction_counts",
        "Section 1",
        "MacAdam used 5 to 9 directions a colour, 171 in all; Alman used 4 and Berns 6.",
        directions(apart=0),
        only_if(
            "The total is 171 if slopes less than 2° apart count as one direction.",
            directions(apart=2),
        ),
        note=(
            "Table III has a 26th colour with a single slope, which we leave out. We have not "
            "checked the counts for Alman and Berns."
        ),
    ),
]
