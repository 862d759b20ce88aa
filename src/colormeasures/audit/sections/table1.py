"""Table 1, cell by cell. Trials use the cross-checked fast code; limits use the reference.

The local/global column asks whether the value of a data set follows easily from each colour's own
value and scale factor. We take "easily" to mean by plain means over the colours, as in Eq. 91.

- For a tick, such a formula must give what a search for the global scale factor gives.
- For a cross, we show two data sets whose colours have the same values and scale factors, but whose
  global values differ. Then no formula in those can exist.
- V_AB has no two such sets, as it follows from a weighted mean. Its two sets have the same values
  and the same scale factors, but give the large factor to different colours. No plain mean can tell
  those sets apart, and yet their V_AB differ.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from colormeasures import continuous, eigenvalue, geometric, pooling, transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import coefficients, limit
from colormeasures.audit.claims import Check, Claim, Comparison, exactly, only_if
from colormeasures.audit.formulas import Expr, as_written, named, variable
from colormeasures.audit.points import RAYS
from colormeasures.audit.symbols import *
from colormeasures.reference.quadrature import precision

PRECISION = 1e-9  # to which a tick holds
COUNTEREXAMPLE = 1e-3  # the least change that earns a cross
TRIALS = {2: 200, 3: 10}  # by dimension
SHAPES = {2: "ellipses", 3: "ellipsoids"}
COLUMNS = {
    "coordinates": "coordinate independent at one colour",
    "symmetry": "symmetric",
    "scale": "scale invariant",
    "pooling": "local/global relation",
    "limit": "limit for near-circles",
}


class Printed(NamedTuple):
    """A row of Table 1."""

    symbol: str
    measure: pooling.Measure
    marks: str  # in the first four columns


class Limit(NamedTuple):
    """A cell of its last column."""

    measure: Expr
    text: str
    formula: Expr


ROWS = {
    "v_ab": Printed("V_AB", continuous.v_ab, "✗✓✓✗"),
    "gamma_bar": Printed("γ̄", continuous.gamma_bar, "✗✓✓✓"),
    "stress": Printed("STRESS", continuous.stress, "✓✓✓✗"),
    "cv": Printed("CV", continuous.cv, "✗✗✓✗"),
    "r_bar": Printed("r̄", continuous.r_bar, "✗✓✓✗"),
    "d_ev": Printed("d_ev", eigenvalue.d_ev, "✓✓✓✓"),
    "pant": Printed("R̄", geometric.pant, "✓✓✓✗"),
}
with as_written():
    small_δμ = named(r"\delta_\mu", sqrt(small))
    LIMITS = {
        "v_ab": Limit(V_AB, "δμ / (2√2)", 1 / (2 * sqrt(2)) * small_δμ),
        "gamma_bar": Limit(γ_bar, "δμ / (2√2)", 1 / (2 * sqrt(2)) * small_δμ),
        "stress": Limit(STRESS, "δμ / (2√2)", 1 / (2 * sqrt(2)) * small_δμ),
        "cv": Limit(CV, "δμ / (2√2)", 1 / (2 * sqrt(2)) * small_δμ),
        "r_bar": Limit(r_bar, "1 − cos 2Δθ", 1 - cos2Δθ),
        "d_ev": Limit(d_ev, "δμ / 2", frac(1, 2) * small_δμ),
        "pant": Limit(R_opt, "2 δμ / π", 2 / π * small_δμ),
    }
MEASURES: dict[str, tuple[str, pooling.Measure]] = {
    **{name: (row.symbol, row.measure) for name, row in ROWS.items()},
    "v_ab_mu": ("V_AB,μ", transformed.v_ab),
    "gamma_mu": ("γ̄_μ", transformed.gamma_bar),
    "stress_mu": ("STRESS_μ", transformed.stress),
    "cv_mu": ("CV_μ", transformed.cv),
}
# Eq. 91: the global value from plain means over the local values v and scale factors f.
RELATIONS: dict[str, Callable[[FloatArray, FloatArray], Any]] = {
    "gamma_bar": lambda v, f: np.expm1(np.sqrt(np.mean(np.log1p(v) ** 2) + np.log(f).var())),
    "d_ev": lambda v, f: np.sqrt(np.mean(v**2) + np.log(f).var() / 4),
}
CHANGES: dict[str, tuple[str, Callable[..., tuple[FloatArray, FloatArray]]]] = {
    "coordinates": ("a linear map of both", lambda g, ref, a: (a.mT @ g @ a, a.mT @ ref @ a)),
    "symmetry": ("exchanging the two", lambda g, ref, a: (ref, g)),
    "scale": ("scaling them by 7 and 1/3", lambda g, ref, a: (7 * g, ref / 3)),
}


@cache
def trials(n: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """g, g_ref and a map, in small integers so that a counterexample can be retyped."""
    x, y, a = np.random.default_rng(n).integers(-2, 3, size=(3, TRIALS[n], n, n))
    shear = np.triu(a, 1) + np.diag(np.arange(n, 0, -1))
    # The unequal diagonals keep circles, which have no r̄, all but out of the trials.
    return x @ x.mT + np.diag(np.arange(1, n + 1)), y @ y.mT + np.diag(np.arange(1, n + 1)), shear


def written(matrix: FloatArray) -> str:
    """Such as (9 −8; −8 10)."""
    rows = "; ".join(" ".join(map(str, row)) for row in matrix.tolist())
    return f"({rows})".replace("-", "−")


def invariance(row: str, column: str, n: int) -> Comparison:
    """It holds if no trial changes the measure."""
    symbol, measure = MEASURES[row]
    words, change = CHANGES[column]
    g, ref, a = trials(n)
    before, after = measure(g, ref), measure(*change(g, ref, a))
    moved = abs(after - before).round(11)
    k = int(np.nanargmax(moved))
    tick = f"In {TRIALS[n]} random pairs of {SHAPES[n]}, {words} leaves {symbol} unchanged."
    if column == "coordinates":
        words += f" by {written(a[k])}"
    cross = (
        f"For the tensors {written(g[k])} and {written(ref[k])}, {words} takes {symbol} from "
        f"{before[k]:.4f} to {after[k]:.4f}."
    )
    return Comparison(tick, 0, moved[k], PRECISION, otherwise=cross)


def relation(row: str, n: int) -> Comparison:
    """It holds if the local values and scale factors give what a search for the global F does."""
    symbol, measure = MEASURES[row]
    g, ref, _ = trials(n)
    points = pooling.scalable(measure, g, ref)

    def whole_set(log_f: float) -> Any:
        values = points.at_log(log_f)
        if row == "gamma_bar":  # the mean is of (ln γ)²
            return np.expm1(np.sqrt(np.mean(np.log1p(values) ** 2)))
        return np.sqrt(np.mean(values**2))

    search = minimize_scalar(whole_set, (-1, 1), tol=1e-10)
    formula = RELATIONS[row](measure(g, ref), pooling.optimal_scale(measure, g, ref))
    says = (
        f"For {TRIALS[n]} random pairs of {SHAPES[n]}, the local values and scale factors give a "
        f"global {symbol} of {{printed}}, and a direct search {{computed}}."
    )
    return Comparison(says, float(formula), float(search.fun), PRECISION)


def paired_differently(n: int) -> Comparison:
    """It fails if global V_AB needs weights: it then matters which point has which F."""
    # Mirror images have F = 1, so the factor of 100 alone sets a point's F.
    g = np.array([np.diag([1, k, 1][:n]) for k in (2, 4, 9)])
    ref = np.array([np.diag([k, 1, 1][:n]) for k in (2, 4, 9)])
    first, last = (
        pooling.pool(continuous.v_ab, g * np.reshape(factors, (3, 1, 1)), ref).value
        for factors in ([100, 1, 1], [1, 1, 100])
    )
    pair = "diag(1, k) against diag(k, 1)" if n == 2 else "diag(1, k, 1) against diag(k, 1, 1)"
    says = (
        f"Three points have {pair}, with k = 2, 4 and 9. The global V_AB is {first:.3f} with the "
        f"experiment's tensor multiplied by 100 at the first point, and {last:.3f} with that at "
        "the last. Both sets have the same local values and the same scale factors, only paired "
        "differently, so plain means of these cannot give it."
    )
    return Comparison(says, 0, round(abs(first - last), 9), PRECISION)


def by_total_area(g: FloatArray, ref: FloatArray) -> float:
    """One minus all intersections over all unions, at the best F of a fine grid."""
    f, n = np.geomspace(0.01, 100, 801)[:, None], g.shape[-1]
    ratio = 1 - geometric.pant(g, ref, scale=f)
    union = (np.linalg.det(g) ** -0.5 + np.linalg.det(ref) ** -0.5 / f ** (n / 2)) / (1 + ratio)
    return float((1 - (ratio * union).sum(axis=1) / union.sum(axis=1)).min())


def two_sets(row: str, n: int) -> Comparison:
    """It fails if two data sets with the same local values and scale factors differ globally."""
    symbol, measure = MEASURES[row]
    diagonals = np.array([[[1, 4, 2], [9, 1, 5]], [[2, 1, 3], [1, 3, 2]]])[..., :n]
    g, ref = diagonals[..., None] * np.eye(n)

    def whole_set(g: FloatArray, ref: FloatArray) -> float:
        if row == "pant":
            return by_total_area(g, ref)
        return pooling.pool(measure, g, ref).value

    # Shrinking both tensors of one point leaves its own value and scale factor alone.
    factors = np.reshape([1, 100], (2, 1, 1))
    before, after = whole_set(g, ref), whole_set(g * factors, ref * factors)
    (g_1, g_2), (ref_1, ref_2) = ([f"diag{tuple(x)}" for x in side] for side in diagonals.tolist())
    says = (
        f"{g_1} against {ref_1} and {g_2} against {ref_2} give a global {symbol} of {before:.3f}. "
        f"With both tensors of the second point multiplied by 100 it is {after:.3f}, although no "
        "local value or scale factor changes."
    )
    return Comparison(says, 0, round(abs(before - after), 9), PRECISION)


@cache
def trial(row: str, column: str, n: int) -> Comparison:
    """It holds if the measure has the property."""
    if column != "pooling":
        return invariance(row, column, n)
    if row in RELATIONS:
        return relation(row, n)
    if row == "v_ab":
        return paired_differently(n)
    return two_sets(row, n)


def marked(row: str, column: str, mark: str, *dimensions: int) -> Check:
    def run() -> list[Comparison]:
        found = [trial(row, column, n) for n in dimensions]
        if mark == "✓":
            return found
        return [
            Comparison(x.describe(), COUNTEREXAMPLE, abs(x.computed - x.printed), 0, "≥")
            for x in found
        ]

    return Check(run)


def _limit_of_r_bar() -> str:
    [aligned] = coefficients(r_bar, RAYS[0])[0].values()
    [crossed] = coefficients(r_bar, RAYS[2])[0].values()
    middle, amplitude = exactly((crossed + aligned) / 2), exactly((crossed - aligned) / 2)
    if amplitude == "1":
        return f"{middle} − cos 2Δθ"
    return f"{middle} − {amplitude} cos 2Δθ"


def computed_mark(row: str, column: str, n: int) -> str | None:
    """From the trials alone, whatever is printed. The paper gives the limits for ellipses only."""
    if column != "limit":
        return "✓" if trial(row, column, n).holds else "✗"
    if n == 3:
        return None
    with precision(30):
        if row == "r_bar":
            return _limit_of_r_bar()
        [coefficient] = coefficients(LIMITS[row].measure, RAYS[0])[1].values()  # there δμ is δ
        slope = exactly(coefficient)
    as_the_paper_writes = {"√2/4": "δμ / (2√2)", "1/2": "δμ / 2", "2/π": "2 δμ / π"}
    return as_the_paper_writes.get(slope or "", f"{slope} δμ")


REMEDIES: dict[tuple[str, str], dict[str, Any]] = {
    ("stress", "coordinates"): {
        "remedy": only_if(
            "This holds for ellipses, and not for ellipsoids.",
            marked("stress", "coordinates", "✓", 2),
            "The recomputed curves do not change.",
        ),
        "finding": "stress_ellipsoids",
    },
    ("v_ab", "pooling"): {
        "note": (
            "Weighted means do give it, as Section 1 allows. The audit's new results have the "
            "formula."
        )
    },
    ("pant", "pooling"): {
        "note": (
            "The paper calls this likely problematic. Here the areas are summed over the points. "
            "If the points' R̄ are averaged instead, their local values fix the global one for "
            "ellipses, but only through a numerical search."
        )
    },
}


def limit_cell(row: str) -> Check:
    measure, _, formula = LIMITS[row]
    symbol, δ = ROWS[row].symbol, variable(r"\delta")
    if row == "r_bar":
        return limit([δ], measure, formula, order=0, rays=RAYS[::-1], of=symbol)
    return limit([δ], measure, formula, order=1, rays=RAYS[:3], of=symbol)


def cell(row: str, column: str, mark: str) -> Claim:
    name, symbol = f"table1_{row}_{column}", ROWS[row].symbol
    if column == "limit":
        return Claim(
            name, "Table 1", f"{symbol} tends to {mark} for near-circles.", limit_cell(row)
        )
    verb = "is" if mark == "✓" else "is not"
    where, text = "Table 1", f"{symbol} {verb} {COLUMNS[column]}."
    if column == "pooling":
        where = "Table 1; abstract"
        text = f"The global {symbol} {verb} easily obtained from the local ones."
    check = marked(row, column, mark, 2, 3)
    return Claim(name, where, text, check, **REMEDIES.get((row, column), {}))


CELLS = [
    (row, column, mark)
    for row in ROWS
    for column, mark in zip(COLUMNS, [*ROWS[row].marks, LIMITS[row].text])
]
CLAIMS = [cell(*arguments) for arguments in CELLS]
