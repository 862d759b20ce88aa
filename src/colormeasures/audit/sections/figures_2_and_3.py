"""What Sections 2.2 and 2.3 say about Figures 2 and 3."""

from functools import cache

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import both, equal
from colormeasures.audit.claims import Check, Claim, Comparison, decimal, only_if
from colormeasures.audit.points import CIRCLE, EQUAL, GENERIC, Ellipses, Spec, listed, points
from colormeasures.audit.sections.introduction import four, symmetric
from colormeasures.audit.sweeps import (
    ANGLES,
    Sweep,
    circle,
    end_of_order,
    excess,
    perpendicular,
    ranked,
    two_directions,
)
from colormeasures.audit.symbols import *
from colormeasures.reference.measures import Pairs, radius
from colormeasures.reference.quadrature import Number

[FIGURE_3] = points(Ellipses, "δλ=0.9 δγ=0.9 Δθ=1/4")
CASES = {"For perpendicular ellipses": perpendicular, "For a circular experiment": circle}
ORDER = "γ̄", "V_AB", "CV", "STRESS"
SPACING = "γ̄ − V_AB", "V_AB − STRESS"


def spacing(sweep: Sweep) -> Sweep:
    def gaps(δ: FloatArray) -> sweeps.Curves:
        y = sweep(δ)
        return {"γ̄ − V_AB": y["γ̄"] - y["V_AB"], "V_AB − STRESS": y["V_AB"] - y["STRESS"]}

    return gaps


def turned() -> list[Comparison]:
    angles = np.radians(np.arange(91))
    rises = []
    for δ in 0.1, 0.5, 0.9, 0.99:
        rises += [np.diff(y).min() for y in sweeps.general(δ, δ, angles).values()]
    says = (
        "For equal ellipses with δ = 0.1, 0.5, 0.9 and 0.99, all four measures rise steadily from "
        "Δθ = 0 to π/2."
    )
    otherwise = "A measure of equal ellipses falls before Δθ = π/2."
    return [Comparison(says, 0, float(min(rises)), 0, "≥", otherwise)]


def sample(s: Ellipses, theta: Number) -> Pairs:
    e, v = ([radius(g, theta), radius(g, theta + mp.pi / 3)] for g in (s.g, s.g_ref))
    return Pairs(e, v)


@cache
def nodes(s: Ellipses) -> list[Number]:
    """The θ in [0, π) at which both directions have the same ΔE / ΔV."""

    def f(theta: Number) -> Number:
        pairs = sample(s, theta)
        return pairs.e[0] / pairs.v[0] - pairs.e[1] / pairs.v[1]

    grid = mp.linspace(0.01, mp.pi + 0.01, 61)
    signs = [f(x) > 0 for x in grid]
    return [
        mp.findroot(f, grid[k : k + 2], solver="anderson")
        for k in range(60)
        if signs[k] != signs[k + 1]
    ]


def two_nodes(*specs: Spec) -> Check:
    return both(
        equal(lambda s: len(nodes(s)), 2, at=specs, says="there are {computed} such directions"),
        equal(
            lambda s: [x for θ in nodes(s) for x in four(sample(s, θ)).values()],
            0,
            at=specs,
            says="a measure is {computed} at a node",
        ),
    )


def figure_3_order() -> list[Comparison]:
    y = two_directions(ANGLES)
    outside = max(
        float(np.maximum(x - y["γ̄"], y["STRESS"] - x).max().round(12)) for x in y.values()
    )
    says = (
        f"At the peak γ̄ is {decimal(y['γ̄'].max())} and STRESS {decimal(y['STRESS'].max())}. V_AB "
        "and CV "
    )
    return [
        Comparison(
            says + "lie between them at every θ.", 0, outside, 0, "≤", says + "leave that band."
        )
    ]


def excess_beside_nodes(deltas: FloatArray) -> FloatArray:
    """Of γ̄ over STRESS."""
    found = []
    for δ in deltas:
        angles = np.array(nodes(Ellipses(mp.mpf(δ), mp.mpf(δ), mp.pi / 4)), float)
        y = two_directions(angles + 1e-6, δ)
        found.append((y["γ̄"] / y["STRESS"]).max() - 1)
    return np.array(found)


def excess_at_peak(deltas: FloatArray) -> FloatArray:
    curves = [two_directions(ANGLES, δ) for δ in deltas]
    return np.array([y["γ̄"].max() / y["STRESS"].max() - 1 for y in curves])


CLAIMS = [
    Claim(
        "surface_symmetry",
        "After Eq. 47",
        "The difference surfaces are symmetric in δλ and δγ.",
        equal(
            lambda s: four(s.pairs),
            lambda s: four(Ellipses(s.δγ, s.δλ, s.Δθ).pairs),
            at=GENERIC,
            says="{name} is {computed}, and {printed} with the eccentricities exchanged",
        ),
        only_if(
            "CV, whose asymmetry the paper notes elsewhere, is the exception here.",
            equal(
                lambda s: symmetric(s.pairs),
                lambda s: symmetric(Ellipses(s.δγ, s.δλ, s.Δθ).pairs),
                at=GENERIC,
                says="{name} is {computed}, and {printed} with the eccentricities exchanged",
            ),
        ),
    ),
    Claim(
        "perpendicular_is_worst",
        "After Eq. 47",
        "Equal ellipses score zero when aligned and most when perpendicular.",
        both(
            Check(turned),
            equal(lambda s: four(s.pairs), 0, at=[EQUAL], says="{name} is {computed}"),
        ),
    ),
    Claim(
        "fig2_order",
        "After Eq. 47; Section 6",
        "In Figure 2, γ̄ is the largest measure, followed by V_AB, CV and STRESS.",
        both(*(ranked(case, sweep, *ORDER) for case, sweep in CASES.items())),
        note=lambda: " ".join(end_of_order(case, sweep, *ORDER) for case, sweep in CASES.items()),
    ),
    Claim(
        "fig2_spacing",
        "After Eq. 47",
        "In Figure 2, V_AB is nearer to STRESS than to γ̄.",
        both(*(ranked(case, spacing(sweep), *SPACING) for case, sweep in CASES.items())),
        note=lambda: " ".join(
            end_of_order(case, spacing(sweep), *SPACING) for case, sweep in CASES.items()
        ),
    ),
    Claim(
        "fig2_v_ab_cv",
        "After Eq. 47",
        "For practical purposes V_AB and CV are very similar.",
        gaps={
            "For perpendicular ellipses, V_AB exceeds CV by": excess(perpendicular, "V_AB", "CV"),
            "For a circular experiment, V_AB exceeds CV by": excess(circle, "V_AB", "CV"),
            "For a circular model, CV exceeds V_AB by": excess(
                lambda δ: sweeps.general(0, δ, 0), "CV", "V_AB"
            ),
        },
    ),
    Claim(
        "fig2_circle_cv",
        "Figure 2",
        "For a circular experiment CV equals STRESS.",
        equal(CV, STRESS, at=[CIRCLE, *points(Ellipses, "δλ=0.9 δγ=0 Δθ=0")]),
    ),
    Claim(
        "fig2_circle_v_ab",
        "Figure 2",
        "For a circular experiment V_AB is almost identical to STRESS.",
        gaps={"V_AB exceeds STRESS by": excess(circle, "V_AB", "STRESS")},
    ),
    Claim(
        "fig2_three_similar",
        "Figure 2",
        "For perpendicular ellipses V_AB, CV and STRESS are very similar, at least up to δ = 0.9.",
        gaps={
            "V_AB, the largest of the three, exceeds STRESS by": excess(
                perpendicular, "V_AB", "STRESS"
            )
        },
    ),
    Claim(
        "two_nodes",
        "Section 2.3; Section 6",
        "In Figure 3 all measures vanish at the same two directions.",
        two_nodes(FIGURE_3),
        note=lambda: f"They are θ = {listed([decimal(x, 4) for x in nodes(FIGURE_3())])}.",
    ),
    Claim(
        "nodes_persist",
        "Section 2.3",
        "The nodes persist for unequal eccentricities.",
        two_nodes(*GENERIC[:2]),
    ),
    Claim(
        "fig3_order",
        "Section 2.3",
        "In Figure 3, γ̄ is the most sensitive measure and STRESS the least.",
        Check(figure_3_order),
    ),
    Claim(
        "fig3_similar",
        "Section 2.3; Section 6",
        "In Figure 3, which has δ = 0.9, the measures are very similar. They approach each other "
        "where they are small, and differ most where they are large.",
        gaps={
            "On approaching a node, γ̄ exceeds STRESS by up to": excess_beside_nodes,
            "At the peak, γ̄ exceeds STRESS by": excess_at_peak,
        },
    ),
]
