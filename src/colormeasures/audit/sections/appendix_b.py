"""Appendix B: the integrals I₀ and I₂, Eqs. 105 to 124."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from mpmath import mp

from colormeasures.audit.checks import both, defined, defined_as, descending, equal, unshown
from colormeasures.audit.claims import Check, Claim, eq
from colormeasures.audit.formulas import (
    Expr,
    Notation,
    as_written,
    integral,
    known,
    meaning,
    named,
    value,
)
from colormeasures.audit.points import (
    ALIGNED,
    ASKEW,
    CIRCLE,
    GENERIC,
    NARROWER,
    PERPENDICULAR,
    UNEQUAL,
    WIDER,
    Ellipses,
    points,
)
from colormeasures.audit.symbols import *
from colormeasures.reference.quadrature import Number, digits, precision

NARROW = [NARROWER, *points(Ellipses, "δλ=0.7 δγ=0.9 Δθ=0", "δλ=0 δγ=0.3 Δθ=0")]  # a < c
U = mp.mpf(0.375)  # any value of u


def as_b_vanishes(x: Expr) -> Expr:
    """The formula with the experiment turned by less than the last digit."""

    def turned(s: Ellipses) -> Any:
        angle = mp.mpf(10) ** -(digits() + 2)
        with precision(3 * digits() + 10):
            return value(x)(Ellipses(s.δλ, s.δγ, s.Δθ + angle))

    return Notation(r"\lim_{b\to 0} #2", "#1", known("", turned), x)


def in_u(quadratic: Expr, at: Number) -> Callable[[Ellipses], Number]:
    """A quadratic in t, times (1 − u)², at the t that Eq. 108 maps to u."""

    def cleared(s: Ellipses) -> Number:
        # Unlike u itself, 1 / (1 − u) is linear in t.
        root = mp.findroot(lambda x: 1 / (1 - value(u, "t")(s, x)) - 1 / (1 - at), 0)
        return value(quadratic, "t")(s, root) * (1 - at) ** 2

    return cleared


@cache
def root_of_P(s: Ellipses) -> Number:
    """From P at three real u, and not from Eq. 108 at t = i, which would restate Eq. 117."""
    below, middle, above = (in_u(1 + t**2, at)(s) for at in (-U, 0, U))
    quadratic, linear = (above + below - 2 * middle) / (2 * U**2), (above - below) / (2 * U)
    # Of the two conjugate roots, z is the one whose imaginary part has the sign of b.
    root_of_discriminant = mp.sign(value(b)(s)) * mp.sqrt(linear**2 - 4 * quadratic * middle)
    return (-linear + root_of_discriminant) / (2 * quadratic)


def even_in_u(quadratic: Expr, which: str) -> Check:
    says = (
        f"the {which} quadratic times (1 − u)² is {{computed}} at u = 3/8 and {{printed}} at "
        "u = −3/8"
    )
    return equal(in_u(quadratic, U), in_u(quadratic, -U), at=ASKEW, says=says)


def roots_and_v_ab(s: Ellipses) -> dict[str, Number]:
    return {"ν₁": s.ν[0], "ν₂": s.ν[1], "V_AB": s.pairs.v_ab()}


g_11 = known("g_{11}", lambda s: s.g[0, 0])
g_12 = known("g_{12}", lambda s: s.g[0, 1])
g_22 = known("g_{22}", lambda s: s.g[1, 1])
g_ref_11 = known(r"g^\mathrm{ref}_{11}", lambda s: s.g_ref[0, 0])
g_ref_22 = known(r"g^\mathrm{ref}_{22}", lambda s: s.g_ref[1, 1])

with as_written():
    model, experiment = t**2 + c**2, t**2 + a**2 - 2 * b * t
    I_0 = named("I_0", 1 / π * integral(1 / sqrt(model * experiment), t, -infinity, infinity))
    I_2 = named(
        "I_2",
        1 / π * integral(1 / sqrt(model * experiment) * (one / (1 + t**2)), t, -infinity, infinity),
    )
    ν12 = known(r"\nu_{1,2}", lambda s: np.array(s.ν))
    u, any_u = named("u", (t - ν1_ * b) / (t + ν2_ * b)), known("u", lambda s: U)
    N = named("N", (1 + δλ) * (1 + δγ * cos2Δθ))
    D = named("D", small - δλ**2 * δγ**2 * sin(2 * Δθ) ** 2)
    z = known("z", root_of_P)
    z_star = Notation("z^*", "mp.conj(#1)", z)
    roots = sqrt(1 - δλ**2) * sqrt(1 - δγ**2)
    # The parts of Eq. 121, which Eq. 47 and the limits before Eqs. 122 and 123 use again.
    parameter = -ν2_ / ν1_ * ((b * ν1_ - i) / (b * ν2_ + i)) ** 2
    outer, inner = b * (ν1_ + ν2_) * (ν2_ / ν1_), (b * ν1_ - i) / (b * ν2_ + i) ** 3
    third_kind = outer * imaginary(inner * R_J(0, ν2 / ν1, 1, parameter))
    eq121 = 2 / π / sqrt(ν1 * (a**2 - b**2)) * (one / (1 + ν2_**2 * b**2) * R_F(0, ν2 / ν1, 1) - frac(1, 3) * third_kind)  # fmt: skip

    CLAIMS = [
        eq(
            105,
            "The parameter a. The first equality defines it, and the second is checked.",
            defined_as(a**2, g_11 / g_22, (1 - δγ * cos2Δθ) / (1 + δγ * cos2Δθ)),
        ),
        eq(
            106,
            "The parameter b. The first equality defines it, and the second is checked.",
            defined_as(b, -g_12 / g_22, δγ * sin(2 * Δθ) / (1 + δγ * cos2Δθ)),
        ),
        eq(
            107,
            "The parameter c. The first equality defines it, and the others are checked.",
            defined_as(c**2, g_ref_11 / g_ref_22, (1 - δλ) / (1 + δλ), λ1 / λ2),
        ),
        eq(
            108,
            "The substitution that makes both quadratics even in u.",
            both(
                defined(u),
                defined(ν1_),
                defined(ν2_),
                even_in_u(model, "first"),
                even_in_u(experiment, "second"),
            ),
        ),
        eq(
            109,
            "The roots.",
            equal(
                ν12 * (a**2 - b**2),
                plus_minus((a**2 + c**2) / 2, sqrt(((a**2 - c**2) / 2) ** 2 + b**2 * c**2)),
            ),
        ),
        Claim(
            "nu_bounds",
            "After Eqs. 106 and 109",
            "Bounds on the roots and on b.",
            both(descending(ν1, 1, ν2, 0), descending(ν1 + ν2, 1), descending(a**2, b**2)),
        ),
        eq(
            110,
            "I₀ in closed form.",
            equal(I_0, 2 / π / sqrt(ν1 * (a**2 - b**2)) * R_F(0, ν2 / ν1, 1)),
        ),
        Claim(
            "nu_aligned",
            "After Eqs. 110 and 124",
            "The roots at b = 0.",
            both(
                equal(ν2 / ν1, smaller(a**2, c**2) / larger(a**2, c**2), at=ALIGNED),
                equal(ν1 * a**2, larger(a**2, c**2), at=ALIGNED),
            ),
        ),
        eq(
            111,
            "The half sum, from the eccentricities.",
            equal((a**2 + c**2) / 2, (1 - δλ * δγ * cos2Δθ) / N),
        ),
        eq(
            112,
            "The half difference.",
            both(equal((a**2 - c**2) / 2, (δλ - δγ * cos2Δθ) / N), defined(N)),
        ),
        eq(
            113,
            "The roots from the eccentricities.",
            both(
                equal(
                    N * ν12 * (a**2 - b**2), plus_minus(1 - δλ * δγ * cos2Δθ, sqrt(D)), at=UNEQUAL
                ),
                defined(D),
            ),
        ),
        eq(
            114,
            "Their ratio.",
            equal(
                sqrt(ν2 / ν1),
                roots / (1 - δλ * δγ * cos2Δθ + sqrt(D)),
                (1 - δλ * δγ * cos2Δθ - sqrt(D)) / roots,
            ),
        ),
        eq(
            115, "The larger root.", equal(ν1 * (a**2 - b**2), sqrt(ν1 / ν2) * (roots / meaning(N)))
        ),
        Claim(
            "reflection",
            "After Eq. 115",
            "The sign of Δθ changes neither the roots nor the averages.",
            equal(
                roots_and_v_ab,
                lambda s: roots_and_v_ab(Ellipses(s.δλ, s.δγ, -s.Δθ)),
                at=GENERIC,
                says="{name} is {computed}, and {printed} at −Δθ",
            ),
        ),
        eq(
            116,
            "The polynomial into which 1 + t² turns, here at u = 3/8.",
            equal(
                known("P(u)", in_u(1 + t**2, U)),
                (1 + ν2_**2 * b**2) * (any_u - z) * (any_u - z_star),
                at=ASKEW,
            ),
        ),
        eq(
            117,
            "Its root, against the one that its coefficients give.",
            equal(z, (-b * ν1_ + i) / (b * ν2_ + i), at=ASKEW),
        ),
        eq(
            118,
            "The difference of its roots.",
            equal(z - z_star, 2 * i * b * (ν1_ + ν2_) / (1 + ν2_**2 * b**2), at=ASKEW),
        ),
        eq(
            119,
            "Their mean.",
            equal((z + z_star) / 2, (1 - ν2_ * ν1_ * b**2) / (1 + ν2_**2 * b**2), at=ASKEW),
        ),
        eq(
            120,
            "Their product.",
            equal(z * z_star, (1 + ν1_**2 * b**2) / (1 + ν2_**2 * b**2), at=ASKEW),
        ),
        eq(
            121,
            "I₂ in closed form, also in the limit b → 0.",
            both(
                equal(I_2, eq121, at=ASKEW),
                unshown(equal(I_2, as_b_vanishes(eq121), at=ALIGNED[:3])),
            ),
        ),
        Claim(
            "limits_a_above_c",
            "Before Eq. 122",
            "The limits of the parts of Eq. 121 for a > c.",
            equal(
                as_b_vanishes(
                    stack((ν1 - 1) / b**2, ν1_ * b**2, ν2, ν2_, parameter, outer * inner)
                ),
                stack(
                    1 / (a**2 - c**2),
                    a**2 - c**2,
                    c**2 / a**2,
                    c**2 / (a**2 - c**2),
                    c**2,
                    i * c**2,
                ),
                at=[WIDER, PERPENDICULAR],
            ),
        ),
        eq(
            122,
            "I₂ for b = 0 and a > c.",
            equal(
                I_2,
                2 / π / (a * sqrt(ν1)) * (R_F(0, ν2 / ν1, 1) - c**2 / 3 * R_J(0, ν2 / ν1, 1, c**2)),
                at=[WIDER, PERPENDICULAR, CIRCLE],
            ),
        ),
        Claim(
            "limits_a_below_c",
            "Before Eq. 123",
            "The same limits for a < c.",
            equal(
                as_b_vanishes(
                    stack(ν1, ν1_, (1 - ν2) / b**2, ν2_ * b**2, parameter, outer * inner)
                ),
                stack(
                    c**2 / a**2,
                    c**2 / (c**2 - a**2),
                    1 / (c**2 - a**2),
                    c**2 - a**2,
                    1 / c**2,
                    -i / c**2,
                ),
                at=NARROW,
            ),
        ),
        eq(
            123,
            "I₂ for b = 0 and a < c.",
            equal(
                I_2,
                2 / π / (a * sqrt(ν1)) * (one / (3 * c**2)) * R_J(0, ν2 / ν1, 1, 1 / c**2),
                at=NARROW,
            ),
        ),
        eq(
            124,
            "The same, as Eq. 122 with a and c exchanged.",
            equal(
                I_2,
                2 / π / (a * sqrt(ν1)) * (R_F(0, ν2 / ν1, 1) - a**2 / 3 * R_J(0, ν2 / ν1, 1, a**2)),
                at=NARROW,
            ),
        ),
    ]
