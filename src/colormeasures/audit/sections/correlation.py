"""Section 2.5: the correlation coefficient, Eq. 58 and Figure 4."""

from fractions import Fraction

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import both, coefficients, differs, equal, limit, series
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if
from colormeasures.audit.formulas import Expr, as_written, known
from colormeasures.audit.points import (
    GENERIC,
    RAYS,
    ROUND_MODEL,
    Ellipses,
    arguments,
    points,
    times,
)
from colormeasures.audit.sections.introduction import four
from colormeasures.audit.symbols import *
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Number

FIGURE_4 = "1/16", "1/8", "1/4", "3/8", "1/2"  # Δθ / π
CROSSED_RAY, ALIGNED_RAY = points(Ellipses, "δλ=1δ δγ=1δ Δθ=1/2", "δλ=1δ δγ=1δ Δθ=0")


def eq58(coefficient: Expr) -> Check:
    with as_written():
        printed = cos2Δθ * (1 - coefficient * (δλ**2 + δγ**2)) + frac(9, 64) * δλ * δγ * cos(4 * Δθ) + remainder(4)  # fmt: skip

    def in_bracket(side: Expr) -> Number:
        """Between these two rays only the term with the bracket changes sign."""
        [crossed] = coefficients(side, CROSSED_RAY)[2].values()
        [aligned] = coefficients(side, ALIGNED_RAY)[2].values()
        return (crossed - aligned) / 4

    def bracket() -> list[Comparison]:
        start = "In the bracket, the coefficient of δλ² + δγ² is {computed}"
        says, otherwise = start + ".", start + "; the paper prints {printed}."
        stated, found = in_bracket(printed), in_bracket(r)
        return [Comparison(says, stated, found, 1e-25, otherwise=otherwise, exact=True)]

    return both(Check(bracket), limit([δλ, δγ], r, printed))


def needles(*angles: str) -> Check:
    """r vanishes for needles at each Δθ / π."""

    def at(angle: Fraction) -> Comparison:
        found = 1 - sweeps.r_bar(1 - 1e-12, np.pi * angle)
        says = (
            f"For equal ellipses with δ = 1 − 10⁻¹² and Δθ = {times(angle, 'π')}, r is "
            f"{abs(found):.3f}."
        )
        return Comparison(says, 0, found, 1e-3)

    return Check(lambda: [at(Fraction(angle)) for angle in angles])


def drift(delta: FloatArray) -> FloatArray:
    angles = np.pi * np.array([[float(Fraction(x))] for x in FIGURE_4])
    return np.asarray(abs(sweeps.r_bar(delta, angles) - 1 + np.cos(2 * angles)).max(axis=0) / 2)


def turned_r_bar(delta: FloatArray) -> FloatArray:
    return sweeps.r_bar(delta, np.pi / 2) / 2


def turned_stress(delta: FloatArray) -> FloatArray:
    return sweeps.perpendicular(delta)["STRESS"]


def centred(s: Ellipses) -> Pairs:
    mean_e, mean_v = s.pairs.moments[3:]
    return Pairs([e - mean_e for e in s.pairs.e], [v - mean_v for v in s.pairs.v], s.pairs.weights)


def all_but_round(δγ: Number, Δθ: Number) -> Number:
    return Ellipses(mp.mpf("1e-20"), δγ, Δθ).pairs.r_bar()


CLAIMS = [
    eq(
        58,
        "The correlation of near-circles.",
        eq58(frac(23, 64)),
        erratum(
            "The coefficient in the bracket is 9/128. With it, identical ellipses have r = 1.",
            eq58(frac(9, 128)),
            misleads=True,
        ),
    ),
    Claim(
        "r_limit",
        "After Eq. 58",
        "For near-circles r̄ does not vanish, but tends to 1 − cos 2Δθ, while the other measures "
        "tend to zero.",
        series(
            lambda s: {"r̄": s.pairs.r_bar()} | four(s.pairs),
            stack(1 - cos2Δθ, 0, 0, 0, 0),
            order=0,
            rays=RAYS[::-1],
            of="{name}",
        ),
    ),
    Claim(
        "r_flat",
        "After Eq. 58",
        "The curves of Figure 4 stay relatively flat unless δ approaches 1.",
        gaps={"As a share of its range of 2, r̄ departs from its limit by up to": drift},
    ),
    Claim(
        "orientation_insensitive",
        "Section 2.5",
        "In a sense the measures are complementary: r̄ responds to orientation and not to δ, while "
        "the others are linear in δ and rather insensitive to orientation.",
        gaps={
            "Turning one of two equal ellipses by π/2 raises r̄, as a share of its range, by": (
                turned_r_bar
            ),
            "The same turn raises STRESS, as a share of its range, by": turned_stress,
        },
    ),
    Claim(
        "r_needles",
        "After Eq. 58",
        "As δ → 1 the orientation loses all influence, and r tends to 0.",
        needles("0", *FIGURE_4),
        only_if(
            "Exactly aligned ellipses, which Figure 4 does not show, keep r = 1.",
            needles(*FIGURE_4),
        ),
    ),
    Claim(
        "r_circle",
        "Section 2.5; abstract",
        "As the model becomes a circle, r̄ still depends on the angle Δθ, which then has no "
        "meaning.",
        differs(
            lambda s: all_but_round(s.δγ, 0),
            lambda s: all_but_round(s.δγ, mp.pi / 2),
            arguments("δγ=0.5")[0],
            "against a model with δλ = 10⁻²⁰, r̄ is {} at Δθ = 0 and {} at Δθ = π/2",
        ),
        note="For an exact circle r̄ is undefined, as Section 3 says.",
    ),
    Claim(
        "circle_has_no_angle",
        "Section 2.5",
        "Against a circle the other measures do not depend on Δθ.",
        equal(
            lambda s: four(s.pairs),
            lambda s: four(Ellipses(s.δλ, s.δγ, mp.zero).pairs),
            at=[ROUND_MODEL, *points(Ellipses, "δλ=0 δγ=0.3 Δθ=2/5")],
            says="{name} is {computed}, and {printed} at Δθ = 0",
        ),
    ),
    Claim(
        "centred_stress",
        "Sections 1 and 2.5",
        "On centred data r is unchanged, and equivalent to STRESS.",
        both(
            equal(
                known(r"\mathrm{STRESS}_c^2", lambda s: centred(s).stress() ** 2),
                1 - r**2,
                at=GENERIC,
            ),
            equal(known("r_c", lambda s: 1 - centred(s).r_bar()), r, at=GENERIC),
        ),
    ),
]
