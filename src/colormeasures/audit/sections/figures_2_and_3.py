"""What Sections 2.2 and 2.3 say about Figures 2 and 3."""

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import (
    ALL,
    COINCIDENT,
    SIMILAR,
    at_most,
    both,
    deltas,
    disorder,
    gap,
    identity,
    quoted,
)
from colormeasures.audit.claims import Check, Claim, Comparison, only_if
from colormeasures.audit.sections.introduction import four, symmetric
from colormeasures.audit.sweeps import ANGLES, CV, G, S, V, circle, perpendicular, two_directions
from colormeasures.audit.symbols import CIRCLE, EQUAL, GENERIC, Ellipses, points
from colormeasures.reference.measures import Pairs, continuous, radius
from colormeasures.reference.quadrature import Number

FIGURE_3 = points(Ellipses, "δλ=0.9 δγ=0.9 Δθ/π=1/4")


def close(limit: float, case: str, rows: list[int], high: float = ALL) -> Check:
    curves = {"perpendicular": perpendicular, "circle": circle}[case]
    return at_most(limit, "largest relative gap, at δ = {}", lambda x: gap(*curves(x)[rows]), deltas(high))


def ordered(high: float) -> Check:
    def excess(x: FloatArray) -> list[FloatArray]:
        return [disorder(perpendicular(x)), disorder(circle(x))]

    return at_most(0, "largest excess over the measure above, at δ = {}", excess, deltas(high))


def spacing() -> Check:
    def excess(x: FloatArray) -> list[FloatArray]:
        return [(y[V] - y[S]) - (y[G] - y[V]) for y in (perpendicular(x), circle(x))]

    return at_most(0, "largest (V_AB − STRESS) − (γ̄ − V_AB), at δ = {}", excess, deltas())


def sample(s: Ellipses, theta: Number) -> Pairs:
    e, v = ([radius(g, theta), radius(g, theta + mp.pi / 3)] for g in (s.g, s.ref))
    return Pairs(e, v)


def nodes(s: Ellipses) -> list[Number]:
    """The θ in [0, π) at which both directions have the same ΔE / ΔV."""

    def f(theta: Number) -> Number:
        pairs = sample(s, theta)
        return pairs.e[0] / pairs.v[0] - pairs.e[1] / pairs.v[1]

    grid = mp.linspace(0.01, mp.pi + 0.01, 61)
    signs = [f(x) > 0 for x in grid]
    brackets = [grid[k : k + 2] for k in range(60) if signs[k] != signs[k + 1]]
    return [mp.findroot(f, bracket, solver="anderson") for bracket in brackets]


def two_nodes() -> list[Comparison]:
    found = nodes(FIGURE_3[0]())
    return [Comparison("nodes, at θ = " + " and ".join(mp.nstr(x, 4) for x in found), 2, len(found))]


def near_nodes() -> list[Comparison]:
    places = np.array(nodes(FIGURE_3[0]()), dtype=float)
    gaps = gap(*two_directions(places + 1e-4))
    return [Comparison(f"relative gap beside θ = {x:.3f}", COINCIDENT, y, 0, "≤") for x, y in zip(places, gaps)]


def alike_in_shape() -> list[Comparison]:
    least = np.corrcoef(two_directions(ANGLES)).min()
    return [Comparison("least correlation of two of the curves", 1 - SIMILAR, least, 0, "≥")]


CLAIMS = [
    Claim(
        "surface_symmetry",
        "After Eq. 47",
        "The measures are symmetric in δλ and δγ.",
        identity(lambda s: four(s.all), lambda s: four(continuous(s.ref, s.g)), GENERIC),
        only_if(
            "Except CV, as the paper says elsewhere.",
            identity(lambda s: symmetric(s.all), lambda s: symmetric(continuous(s.ref, s.g)), GENERIC),
        ),
    ),
    Claim(
        "perpendicular_is_worst",
        "After Eq. 47",
        "Equal ellipses score zero when aligned and most when perpendicular.",
        both(
            at_most(
                0,
                "largest excess over Δθ = π/2, at Δθ = {}",
                lambda x: [
                    sweeps.general(d, d, x) - sweeps.general(d, d, np.array([np.pi / 2])) for d in (0.1, 0.5, 0.9, 0.99)
                ],
                ANGLES[:900:10],
            ),
            identity(lambda s: 0, lambda s: four(s.all), [EQUAL]),
        ),
    ),
    Claim(
        "fig2_order",
        "After Eq. 47; Section 6",
        "In Figure 2, γ̄ ≥ V_AB ≥ CV ≥ STRESS.",
        ordered(ALL),
        only_if("Up to δ = 0.99. Beyond it CV overtakes V_AB.", ordered(0.99)),
    ),
    Claim("fig2_spacing", "After Eq. 47", "V_AB is nearer to STRESS than to γ̄.", spacing()),
    Claim(
        "fig2_v_ab_cv",
        "After Eq. 47",
        "In Figure 2, V_AB stays near CV.",
        both(close(SIMILAR, "perpendicular", [V, CV]), close(SIMILAR, "circle", [V, CV])),
    ),
    Claim(
        "fig2_circle_cv",
        "Figure 2",
        "For a circular experiment CV equals STRESS.",
        identity(lambda s: s.all.stress(), lambda s: s.all.cv(), [CIRCLE, *points(Ellipses, "δλ=0.9 δγ=0 Δθ/π=0")]),
    ),
    Claim(
        "fig2_circle_v_ab",
        "Figure 2",
        "For a circular experiment V_AB almost equals STRESS.",
        close(COINCIDENT, "circle", [V, S]),
        only_if("Within 2% up to δ = 0.97.", close(COINCIDENT, "circle", [V, S], 0.97)),
    ),
    Claim(
        "fig2_three_similar",
        "Figure 2",
        "For perpendicular ellipses V_AB, CV and STRESS are very similar up to δ = 0.9.",
        close(SIMILAR, "perpendicular", [V, CV, S], 0.9),
        only_if("Within 10% up to δ = 0.7.", close(SIMILAR, "perpendicular", [V, CV, S], 0.7)),
    ),
    Claim(
        "two_nodes",
        "Section 2.3; Section 6",
        "In Figure 3 all measures vanish at the same two directions.",
        both(two_nodes, identity(lambda s: 0, lambda s: [four(sample(s, x)) for x in nodes(s)], FIGURE_3)),
    ),
    Claim(
        "nodes_persist",
        "Section 2.3",
        "There are two nodes for unequal eccentricities too.",
        both(
            *(
                quoted(f"nodes at {at}", ("2", lambda at=at: len(nodes(at()))))  # type: ignore[misc]
                for at in GENERIC[:2]
            )
        ),
    ),
    Claim(
        "fig3_order",
        "Section 2.3",
        "In Figure 3, γ̄ is the largest measure and STRESS the smallest.",
        at_most(
            0,
            "largest excess over γ̄ or shortfall below STRESS, at θ = {}",
            lambda x: [(y := two_directions(x))[1:].max(axis=0) - y[G], y[S] - y[:S].min(axis=0)],
            ANGLES,
        ),
    ),
    Claim(
        "fig3_similar",
        "Section 2.3; Section 6",
        "In Figure 3 the measures are very similar, and merge where they are small.",
        both(
            at_most(SIMILAR, "largest relative gap, at θ = {}", lambda x: gap(*two_directions(x)), ANGLES),
            near_nodes,
        ),
        only_if(
            "In shape. Their ratios do not tend to 1 at the nodes.",
            alike_in_shape,
            "γ̄ reaches more than twice STRESS there. No figure changes.",
        ),
    ),
]
