"""Section 2.4: series for near-circles, Eqs. 48 to 57."""

from colormeasures.audit.checks import both, series, unshown
from colormeasures.audit.claims import HARMLESS, Claim, eq, erratum, only_if
from colormeasures.audit.formulas import Expr, as_written
from colormeasures.audit.points import SIZED_RAYS, Ellipses
from colormeasures.audit.sections.introduction import LN_GAMMA, four
from colormeasures.audit.symbols import *
from colormeasures.reference.quadrature import Number


def at_equal_areas(number: int, text: str, average: Expr, printed: Expr) -> Claim:
    effect = f"The measures ignore the areas, so Eqs. 53 to 56 hold for any. {HARMLESS}"
    remedy = only_if(
        "These expansions are for ellipses of equal area.",
        unshown(series(average, printed, order=2)),
        effect,
    )
    return eq(
        number, text, series(average, printed, order=2, rays=SIZED_RAYS), remedy, finding="eq49"
    )


def squares(s: Ellipses) -> dict[str, Number]:
    return {name: x**2 for name, x in four(s.pairs).items()}


with as_written():
    slope = 1 / (2 * sqrt(2)) * sqrt(small)
    rms_over_mean = sqrt(mean(x_V**2)) / mean(x_V)
    CLAIMS = [
        eq(
            48,
            "The normalised mean product.",
            series(
                mean(x_E * x_V) / sqrt(mean(x_E**2) * mean(x_V**2)),
                1 - frac(1, 16) * small,
                order=2,
                rays=SIZED_RAYS,
            ),
        ),
        at_equal_areas(
            49,
            "The mean ratio.",
            mean(x_V / x_E),
            1 + frac(1, 16) * (3 * δλ**2 - δγ**2 - 2 * δλ * δγ * cos2Δθ),
        ),
        at_equal_areas(
            50,
            "The mean inverse ratio.",
            mean(x_E / x_V),
            1 + frac(1, 16) * (3 * δγ**2 - δλ**2 - 2 * δλ * δγ * cos2Δθ),
        ),
        at_equal_areas(
            51, "The mean log ratio.", mean(ln(x_V / x_E)), frac(1, 8) * (δλ**2 - δγ**2)
        ),
        at_equal_areas(52, "Its second moment.", mean(ln(x_V / x_E) ** 2), frac(1, 8) * small),
        eq(53, "V_AB for near-circles.", series(V_AB, slope, order=2, rays=SIZED_RAYS)),
        eq(54, "γ for near-circles.", series(ln(γ), γ_bar, slope, order=(1, 2), rays=SIZED_RAYS)),
        eq(55, "STRESS for near-circles.", series(STRESS, slope, order=2, rays=SIZED_RAYS)),
        eq(
            56,
            "CV as a multiple of STRESS, which by Eq. 29 is exact.",
            series(CV, rms_over_mean * STRESS, order=3, rays=SIZED_RAYS),
        ),
        eq(
            57,
            "The ratio CV / STRESS.",
            series(rms_over_mean, 1 - frac(5, 2) * δγ + frac(3, 16) * δγ**2, 1, order=(2, 0)),
            erratum(
                "There is no linear term, as an rms cannot be below the mean, and the coefficient "
                "of δγ² is 1/16.",
                series(rms_over_mean, 1 + frac(1, 16) * δγ**2, 1, order=(3, 1)),
                f"CV ≈ STRESS holds one order better than printed. {HARMLESS}",
                misleads=True,
            ),
        ),
        Claim(
            "second_order",
            "After Eq. 57",
            "The four measures are equivalent up to second order in δ. As in Eq. 54, ln γ stands "
            "for γ̄.",
            both(
                series(stack(ln(γ), V_AB, CV), STRESS, order=2, of="each"),
                series(squares, slope**2, order=2, of="the square of {name}"),
            ),
            note=LN_GAMMA,
        ),
    ]
