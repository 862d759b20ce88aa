"""Section 5 and appendix C: Pant's measure, Eqs. 82 to 86 and 125 to 132."""

from functools import cache

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import (
    SIMILAR,
    argmin,
    at_most,
    both,
    deltas,
    gap,
    identity,
    series,
)
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if
from colormeasures.audit.sweeps import D_EV, PANT, figure5
from colormeasures.audit.symbols import GENERIC, RAYS, UNEQUAL, Ellipses, points
from colormeasures.reference.measures import areas, pant
from colormeasures.reference.quadrature import Number


class Scaled(Ellipses):
    """With the model's eigenvalues times F, where 1 − x = F / √(μ₁μ₂)."""

    def __init__(self, x: Number, *rest: Number) -> None:
        super().__init__(*rest)
        self.x, self.f = x, (1 - x) * mp.sqrt(self.m1 * self.m2)
        self.root_l, self.root_g = self.f * mp.sqrt(self.l1 * self.l2), mp.sqrt(self.g1 * self.g2)
        self.areas = mp.pi / self.root_l + mp.pi / self.root_g
        self.D = 2 * (self.p - 1) * (1 - x) - x**2


CROSSING = points(Scaled, *(f"x={x} {at.text}" for x, at in zip(("0.3", "-0.7", "0.6", "-0.2"), UNEQUAL)))
NESTED = points(Scaled, *(f"x={x} {at.text}" for x, at in zip(("0.9", "-9"), GENERIC)))
OPTIMAL = points(Scaled, *(f"x=0 {at.text}" for at in UNEQUAL[:4]))


@cache
def r_bar(s: Scaled) -> Number:
    return pant(s.g, s.ref, s.f)


@cache
def shared(s: Scaled) -> Number:
    return areas(s.g, s.f * s.ref)[0]


def angles(s: Scaled) -> tuple[Number, Number]:
    """φλ and φγ from the geometry: twice the angle that each arc spans where it is circular."""
    crossing = mp.findroot(
        lambda x: s.m1 * mp.cos(x) ** 2 + s.m2 * mp.sin(x) ** 2 - s.f, (0, mp.pi / 2), solver="anderson"
    )
    return 2 * crossing, mp.pi - 2 * mp.atan(mp.tan(crossing) / mp.sqrt(s.m))


def eq127(s: Scaled) -> tuple[Number, Number]:
    return mp.sqrt(s.D) / (s.p - 1 + s.x), mp.sqrt(s.D) / (s.p * (1 - s.x) - 1)


def eq128(s: Scaled) -> tuple[Number, Number]:
    """The paper's arctan takes the abscissa first."""
    return mp.atan2(mp.sqrt(s.D), s.p - 1 + s.x), mp.atan2(mp.sqrt(s.D), s.p * (1 - s.x) - 1)


def eq129(s: Scaled) -> Number:
    fl, fg = eq128(s)
    return 2 * (mp.pi - (fl + fg) - s.x * (mp.pi / 2 - fg)) / (2 * mp.pi - (fl + fg) - s.x * (mp.pi - fg))


def touching(s: Ellipses) -> list[Number]:
    """The x at which g − F g_ref is singular, so that the outlines touch."""
    return [1 - mu / mp.sqrt(s.m1 * s.m2) for mu in (s.m2, s.m1)]


def window(s: Ellipses) -> list[Number]:
    return [s.p - mp.sqrt(s.p**2 - 1), s.p + mp.sqrt(s.p**2 - 1)]


def inside_window() -> list[Comparison]:
    return [
        Comparison(f"distance of x = 0 from tangency at {at}", 0, min(-low, high), 0, "≥")
        for at in UNEQUAL
        for low, high in [touching(at())]
    ]


def follows(low: float, high: float) -> Check:
    return at_most(
        SIMILAR, "largest relative gap, at δμ = {}", lambda x: gap(*figure5(x)[[D_EV, PANT]]), deltas(high, low)
    )


def bends(low: float) -> Check:
    def bend(x: FloatArray) -> Number:
        below, here, above = (figure5(x + step)[PANT] for step in (-0.01, 0, 0.01))
        return -np.round((below - 2 * here + above) / 0.01**2, 4)

    return at_most(0, "largest −R̄″, at δμ = {}", bend, deltas(0.98, low))


def most_linear() -> list[Comparison]:
    x = deltas(0.99)
    y = figure5(x)
    residual = y - np.outer(y @ x / (x @ x), x)
    misfit = np.linalg.norm(residual, axis=1) / np.linalg.norm(y, axis=1)
    what = "R̄'s relative misfit to a line through 0, against the best other measure's"
    return [Comparison(what, misfit[:PANT].min(), misfit[PANT], 0, "≤")]


CLAIMS = [
    eq(
        82,
        "R̄ from the two areas and their intersection.",
        identity(lambda s: (s.areas - 2 * shared(s)) / (s.areas - shared(s)), r_bar, CROSSING + NESTED),
    ),
    eq(
        83,
        "R̄ of nested ellipses.",
        identity(lambda s: 1 - min(s.root_l, s.root_g) / max(s.root_l, s.root_g), r_bar, NESTED),
    ),
    eq(
        84,
        "The intersection from two angles, with λ already scaled by F.",
        identity(lambda s: eq128(s)[0] / s.root_l + eq128(s)[1] / s.root_g, shared, CROSSING),
    ),
    Claim(
        "pant_invariant",
        "Section 5; abstract",
        "The transformation leaves R̄ alone.",
        identity(r_bar, lambda s: pant(mp.diag([s.m1, s.m2]), mp.eye(2), s.f), CROSSING),
    ),
    eq(85, "2 (p − 1) for near-circles.", series(lambda s: (s.small, s.dm**2), lambda s: 2 * (s.p - 1), 3, RAYS)),
    eq(
        86,
        "R̄ for near-circles.",
        series(lambda s: (2 / mp.pi * mp.sqrt(2 * (s.p - 1)), 2 / mp.pi * s.dm), lambda s: s.pant, 1, RAYS[:3]),
    ),
    Claim(
        "pant_follows_d_ev",
        "After Eq. 86",
        "The curve of R̄ stays close to that of d_ev.",
        follows(0.001, 0.99),
        only_if("Within 10% for δμ from 0.45 to 0.8, around their crossing.", follows(0.45, 0.8)),
    ),
    Claim("pant_most_linear", "After Eq. 86", "R̄ is the most linear measure of Figure 5.", most_linear),
    Claim(
        "pant_accelerates",
        "After Eq. 86",
        "R̄ bends slightly upwards as δμ grows.",
        bends(0.01),
        only_if("From δμ = 0.34; it starts by bending downwards.", bends(0.34)),
    ),
    eq(
        125,
        "p is at least 1, and with the scale it alone fixes R̄.",
        both(
            identity(
                lambda s: pant(mp.diag([1 / (k := s.p + mp.sqrt(s.p**2 - 1)), k]), mp.eye(2), 1 - s.x), r_bar, CROSSING
            ),
            lambda: [Comparison(f"p at {at}", 1, at().p, 0, "≥") for at in UNEQUAL],
        ),
    ),
    eq(
        126,
        "D_p, which is positive exactly when the outlines cross.",
        identity(lambda s: s.D, lambda s: -mp.det(s.g - s.f * s.ref) / mp.det(s.g), CROSSING + NESTED),
    ),
    eq(
        127,
        "The two angles of the intersection, both named tan φλ.",
        identity(eq127, lambda s: mp.tan(angles(s)[0]), CROSSING),
        erratum(
            "The second is tan φγ.",
            identity(eq127, lambda s: [mp.tan(x) for x in angles(s)], CROSSING),
            (r"\tan\phi_\lambda=\frac{\sqrt{D_p}}{p(1-x)-1}", r"\tan\phi_\gamma=\frac{\sqrt{D_p}}{p(1-x)-1}"),
        ),
    ),
    eq(
        128,
        "Their inverses, with the abscissa as first argument of arctan, both named φλ.",
        identity(eq128, lambda s: angles(s)[0], CROSSING),
        erratum(
            "The second is φγ.",
            identity(eq128, angles, CROSSING),
            (
                r"\phi_\lambda=\arctan\left(p(1-x)-1,\sqrt{D_p}\right)",
                r"\phi_\gamma=\arctan\left(p(1-x)-1,\sqrt{D_p}\right)",
            ),
        ),
    ),
    eq(129, "R̄ at any scale at which the outlines cross.", identity(eq129, r_bar, CROSSING)),
    Claim(
        "pant_window",
        "After Eq. 129",
        "The outlines cross for x between p − √(p² − 1) and p + √(p² − 1).",
        identity(window, touching, UNEQUAL),
        erratum(
            "These are the bounds of 1 − x. As printed they would exclude the optimum x = 0.",
            identity(window, lambda s: [1 - x for x in reversed(touching(s))], UNEQUAL),
            (r"p-\sqrt{p^2-1}\leq x\leq p+\sqrt{p^2-1}", r"p-\sqrt{p^2-1}\leq 1-x\leq p+\sqrt{p^2-1}"),
        ),
    ),
    Claim(
        "pant_optimum",
        "After Eq. 129; Section 6",
        "For ellipses the optimum is F = √(μ₁μ₂), where the outlines cross.",
        both(
            identity(
                lambda s: mp.sqrt(s.m1 * s.m2),
                lambda s: argmin(lambda f: pant(s.g, s.ref, f), 1.5 * s.m1, 0.8 * s.m2),
                [GENERIC[0], UNEQUAL[5]],
            ),
            inside_window,
        ),
    ),
    eq(
        130,
        "D_p at the optimum.",
        identity(lambda s: 2 * (s.p - 1), lambda s: -mp.det(s.g - s.f * s.ref) / mp.det(s.g), OPTIMAL),
    ),
    eq(
        131,
        "The two angles are equal there.",
        identity(lambda s: mp.atan2(mp.sqrt(2 * (s.p - 1)), s.p - 1), angles, OPTIMAL),
    ),
    eq(
        132,
        "The least R̄.",
        identity(lambda s: (1 - 2 / mp.pi * angles(s)[0]) / (1 - angles(s)[0] / mp.pi), r_bar, OPTIMAL),
    ),
]
