"""Section 4: the eigenvalue measure, Eqs. 74 to 81. For an ellipsoid `s.small` is √(δ12² + δ23² + δ12δ23)."""

import numpy as np
from mpmath import mp

from colormeasures import transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import (
    ALL,
    SIMILAR,
    argmin,
    at_most,
    deltas,
    gap,
    identity,
    least,
    series,
)
from colormeasures.audit.claims import Check, Claim, eq, erratum, only_if
from colormeasures.audit.sections.introduction import four
from colormeasures.audit.sweeps import CV, D_EV, G, figure5
from colormeasures.audit.symbols import ELLIPSOID_RAYS, ELLIPSOIDS, RAYS, Ellipsoid, Spec
from colormeasures.paper.curves import ellipsoid_paths
from colormeasures.reference.measures import Pairs, d_ev
from colormeasures.reference.quadrature import Number

NO_RIELE = "It needs the RieLE line element, which is defined in another paper that we do not have."


def mean(s: Ellipsoid, f: Number) -> Number:
    return (f(s.m1) + f(s.m2) + f(s.m3)) / 3


def eq74(s: Ellipsoid, f: Number) -> Number:
    return mean(s, lambda mu: mp.ln(mp.sqrt(f * mu)) ** 2)


def near_ball(delta_1: Number, delta_2: Number, delta_3: Number) -> Ellipsoid:
    """μ = 1 + δ, whose δ are the paper's ε."""
    s = Ellipsoid(0, 0)
    s.m1, s.m2, s.m3 = 1 + delta_1, 1 + delta_2, 1 + delta_3
    return s


def semi_axes(s: Ellipsoid) -> Pairs:
    return Pairs([mu**-0.5 for mu in (s.m1, s.m2, s.m3)], [1, 1, 1])


def eq81(s: Ellipsoid) -> Number:
    return 2 / (3 * mp.sqrt(5)) * s.small


def nearer(high: float) -> Check:
    def excess(x: FloatArray) -> Number:
        y = figure5(x)
        return abs(y[D_EV] / np.sqrt(2) - y[CV]) - abs(y[D_EV] / np.sqrt(2) - y[G])

    return at_most(0, "distance to CV_μ less that to γ̄_μ, largest at δμ = {}", excess, deltas(high))


def edges(high: float) -> Check:
    def apart(x: FloatArray) -> FloatArray:
        paths = ellipsoid_paths(x)
        return gap(*(transformed.v_ab(paths[edge], np.eye(3)) for edge in ("delta_12=0", "delta_23=0")))

    return at_most(SIMILAR, "largest relative gap, at δ = {}", apart, deltas(high, 0.01)[::10])


CLAIMS = [
    eq(
        74,
        "d_ev. Near the unit ball its square, like that of the rms of √μ − 1, is ⟨ε²⟩ / 4.",
        series(
            lambda s: (mean(s, lambda mu: (mu - 1) ** 2) / 4, mean(s, lambda mu: (mp.sqrt(mu) - 1) ** 2)),
            lambda s: eq74(s, 1),
            2,
            [Spec(near_ball, "δ1=1 δ2=-0.4 δ3=2"), Spec(near_ball, "δ1=0 δ2=0 δ3=1")],
        ),
    ),
    eq(
        75,
        "The F that minimises d_ev.",
        identity(lambda s: -mean(s, mp.ln), lambda s: mp.ln(argmin(lambda f: eq74(s, f))), ELLIPSOIDS),
    ),
    eq(
        76,
        "The least d_ev.",
        identity(
            lambda s: (mean(s, lambda mu: mp.ln(mu) ** 2) - mean(s, mp.ln) ** 2) / 4,
            lambda s: least(lambda f: eq74(s, f)),
            ELLIPSOIDS,
        ),
    ),
    Claim(
        "d_ev_is_gamma",
        "Abstract; Table 1",
        "d_ev is γ − 1 applied to the eigenvalues.",
        identity(lambda s: semi_axes(s).gamma_bar(), lambda s: s.d_ev, ELLIPSOIDS),
        only_if(
            "To first order. Exactly, it is ln γ of the semi-axes, as Section 4 says.",
            identity(lambda s: mp.log1p(semi_axes(s).gamma_bar()), lambda s: s.d_ev, ELLIPSOIDS),
        ),
    ),
    Claim(
        "d_ev_near_cv",
        "After Eq. 76",
        "d_ev / √2 is nearer to CV_μ than to γ̄_μ.",
        nearer(ALL),
        only_if("Up to δμ = 0.98.", nearer(0.98)),
    ),
    eq(
        77,
        "d_ev of an ellipse.",
        identity(lambda s: (abs(mp.ln(s.m)) / 4, abs(mp.ln((1 - s.dm) / (1 + s.dm))) / 4), lambda s: s.d_ev),
    ),
    eq(78, "It starts as δμ / 2, with no second-order term.", series(lambda s: s.dm / 2, lambda s: s.d_ev, 2, RAYS)),
    eq(
        79,
        "d_ev of an ellipsoid.",
        identity(
            lambda s: ((a := mp.ln(s.m1 / s.m2)) ** 2 + (b := mp.ln(s.m2 / s.m3)) ** 2 + a * b) / 18,
            lambda s: s.d_ev**2,
            ELLIPSOIDS,
        ),
    ),
    eq(
        80,
        "Its limit near a ball, with a remainder of third order.",
        series(lambda s: mp.sqrt(2) / 3 * s.small, lambda s: s.d_ev, 2, ELLIPSOID_RAYS),
    ),
    eq(
        81,
        "The limit of V_AB,μ near a ball, with a remainder of third order.",
        series(eq81, lambda s: s.mu.v_ab(), 2, ELLIPSOID_RAYS),
        erratum(
            "The leading term is right, but the remainder is of second order.",
            series(eq81, lambda s: s.mu.v_ab(), 1, ELLIPSOID_RAYS),
            tuple(  # type: ignore[arg-type]
                rf"\frac{{2}}{{3\sqrt{{5}}}}\sqrt{{\delta_{{12}}^2+\delta_{{23}}^2+\delta_{{12}}\delta_{{23}}}}+O(\delta^{n})"
                for n in (3, 2)
            ),
        ),
    ),
    Claim(
        "ball_limits",
        "Around Eq. 81; Figure 7",
        "All four measures share that limit, and d_ev is √(5/2) times it.",
        series(lambda s: s.d_ev / mp.sqrt(mp.mpf(5) / 2), lambda s: four(s.mu), 1, ELLIPSOID_RAYS),
    ),
    Claim(
        "fig7_d_ev_edges",
        "Figure 7",
        "d_ev is the same on both edges.",
        identity(lambda s: s.d_ev, lambda s: d_ev(mp.diag([1, s.m3 / s.m2, s.m3 / s.m1]), mp.eye(3)), ELLIPSOIDS),
    ),
    Claim(
        "fig7_v_ab_edges",
        "Figure 7",
        "V_AB,μ differs only slightly between the edges.",
        edges(0.9),
        only_if("Within 10% up to δ = 0.3.", edges(0.3)),
    ),
    Claim(
        "riele_d_ev",
        "Section 4",
        "RieLE against MacAdam's ellipses gives d_ev = 0.261, from 0.082 to 0.696.",
        obstacle=NO_RIELE,
    ),
    Claim(
        "riele_sampled", "Section 4", "MacAdam's sampled measure gives 0.234, from 0.071 to 0.512.", obstacle=NO_RIELE
    ),
    Claim("riele_correlation", "Section 4", "The two correlate with ρ = 0.91.", obstacle=NO_RIELE),
]
