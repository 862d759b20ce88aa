"""Section 2.5: the correlation coefficient, Eq. 58 and Figure 4."""

from collections.abc import Iterable

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import SIMILAR, at_most, both, deltas, identity, series
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if
from colormeasures.audit.sections.introduction import four, moment
from colormeasures.audit.sweeps import perpendicular, r_bar
from colormeasures.audit.symbols import GENERIC, RAYS, ROUND_MODEL, Ellipses, points
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Number

FIGURE_4 = np.pi * np.array([1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2])


def r(s: Ellipses) -> Number:
    return 1 - s.all.r_bar()


def eq58(numerator: int, denominator: int) -> Check:
    def printed(s: Ellipses) -> Number:
        bracket = 1 - numerator * (s.dl**2 + s.dg**2) / denominator
        return s.cos * bracket + 9 * s.dl * s.dg * mp.cos(4 * s.dt) / 64

    return series(printed, r, 3, RAYS)


def needles(angles: Iterable[float]) -> Check:
    return lambda: [
        Comparison(f"r at δ = 1 − 10⁻¹², Δθ = {x:.4f}", 0, float(1 - r_bar(1 - 1e-12, x)), 1e-3) for x in angles
    ]


def flat(high: float) -> Check:
    def change(x: FloatArray) -> list[FloatArray]:
        return [abs(r_bar(x, angle) - 1 + np.cos(2 * angle)) for angle in FIGURE_4]

    return at_most(2 * SIMILAR, "largest change from δ = 0, at δ = {}", change, deltas(high))


def turning(high: float) -> Check:
    return at_most(SIMILAR, "largest rise on turning by π/2, at δ = {}", perpendicular, deltas(high))


def centred(s: Pairs) -> Pairs:
    mean_e, mean_v = moment(s, 1, 0), moment(s, 0, 1)
    return Pairs([e - mean_e for e in s.e], [v - mean_v for v in s.v], s.weights)


def nearly_round() -> list[Comparison]:
    """r̄ of one ellipse against two models that are circles to 20 digits."""
    values = [Ellipses(mp.mpf("1e-20"), mp.mpf(0.5), mp.mpf(x)).all.r_bar() for x in (0, 0.5)]
    return [Comparison("change of r̄ from Δθ = 0 to π/2 at δλ = 10⁻²⁰, δγ = 0.5", 1, values[1] - values[0], 0, "≥")]


CLAIMS = [
    eq(
        58,
        "r to third order in δ.",
        eq58(23, 64),
        erratum(
            "The coefficient is 9/128. As printed, identical ellipses would not give r = 1.",
            eq58(9, 128),
            tuple(  # type: ignore[arg-type]
                rf"\cos 2\Delta\theta\left[1-{c}(\delta_\lambda^2+\delta_\gamma^2)\right]"
                rf"+\frac{{9}}{{64}}\delta_\lambda\delta_\gamma\cos 4\Delta\theta"
                for c in (r"\frac{23}{64}", r"\frac{9}{128}")
            ),
        ),
    ),
    Claim(
        "r_limit",
        "After Eq. 58",
        "For near-circles r̄ (the text says r) tends to 1 − cos 2Δθ, and the four others to zero.",
        series(lambda s: (1 - s.cos, 0, 0, 0, 0), lambda s: (s.all.r_bar(), *four(s.all)), 0, RAYS),
    ),
    Claim(
        "r_flat",
        "After Eq. 58",
        "The curves of Figure 4 stay fairly flat until δ nears 1.",
        flat(0.9),
        only_if("Within a tenth of r̄'s range up to δ = 0.7.", flat(0.7)),
    ),
    Claim(
        "orientation_insensitive",
        "Section 2.5",
        "Unlike r̄, the other measures are linear in δ and care little about orientation.",
        both(series(lambda s: mp.sqrt(s.small / 8), lambda s: four(s.all), 1, RAYS), turning(0.9)),
        only_if("For near-circles (δ ≤ 0.1). Between equal ellipses they grow as δ sin Δθ.", turning(0.1)),
    ),
    Claim(
        "r_needles",
        "After Eq. 58",
        "As δ → 1, r tends to 0 on every curve of Figure 4.",
        needles(FIGURE_4),
    ),
    Claim(
        "r_circle",
        "Section 2.5; abstract",
        "Against a circle, r̄ still depends on the meaningless angle Δθ.",
        lambda: [Comparison(f"r̄ at {ROUND_MODEL}", 0, ROUND_MODEL().all.r_bar(), 0, "≥")],
        only_if(
            "As a limit. For an exact circle r is 0/0, as Section 3 notes, and the limit depends on the approach.",
            nearly_round,
        ),
    ),
    Claim(
        "circle_has_no_angle",
        "Section 2.5",
        "Against a circle the other measures do not depend on Δθ.",
        identity(
            lambda s: four(Ellipses(s.dl, s.dg, mp.zero).all),
            lambda s: four(s.all),
            [ROUND_MODEL, *points(Ellipses, "δλ=0 δγ=0.3 Δθ/π=2/5")],
        ),
    ),
    Claim(
        "centred_stress",
        "Sections 1 and 2.5",
        "On centred data r is unchanged and equivalent to STRESS up to its sign: STRESS² = 1 − r².",
        identity(
            lambda s: (1 - r(s) ** 2, r(s)), lambda s: ((c := centred(s.all)).stress() ** 2, 1 - c.r_bar()), GENERIC
        ),
    ),
]
