"""Table 1, cell by cell. Trials use the cross-checked fast code; limits use the reference."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from colormeasures import continuous, eigenvalue, geometric, pooling, transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import both, coefficients, limit
from colormeasures.audit.claims import Check, Claim, Comparison, exactly, only_if
from colormeasures.audit.formulas import as_written, named, variable
from colormeasures.audit.points import RAYS, listed
from colormeasures.audit.symbols import *
from colormeasures.reference.quadrature import precision

PRECISION = 1e-9  # to which a tick holds
TRIALS = {2: 200, 3: 10}  # by dimension
SHAPES = {2: "ellipses", 3: "ellipsoids"}
COLUMNS = {
    "coordinates": "coordinate independent",
    "symmetry": "symmetric",
    "scale": "scale invariant",
    "pooling": "local/global relation",
    "limit": "limit for near-circles",
}
# As printed: the symbol, the function, and the marks in the first four columns.
ROWS: dict[str, tuple[str, Callable[..., FloatArray], str]] = {
    "v_ab": ("V_AB", continuous.v_ab, "✗✓✓✗"),
    "gamma_bar": ("γ̄", continuous.gamma_bar, "✗✓✓✓"),
    "stress": ("STRESS", continuous.stress, "✓✓✓✗"),
    "cv": ("CV", continuous.cv, "✗✗✓✗"),
    "r_bar": ("r̄", continuous.r_bar, "✗✓✓✗"),
    "d_ev": ("d_ev", eigenvalue.d_ev, "✓✓✓✓"),
    "pant": ("R̄", geometric.pant, "✓✓✓✗"),
}
MEASURES = {name: row[:2] for name, row in ROWS.items()} | {
    "gamma_mu": ("γ̄_μ", transformed.gamma_bar),
    "v_ab_mu": ("V_AB,μ", transformed.v_ab),
}
# The squared global value (ln γ for γ̄) from the local values v and scale factors f.
RELATIONS: dict[str, Callable[[FloatArray, FloatArray], Any]] = {
    **dict.fromkeys(("gamma_bar", "gamma_mu"), lambda v, f: np.mean(np.log1p(v) ** 2) + np.log(f).var()),  # Eq. 91
    **dict.fromkeys(("v_ab", "v_ab_mu"), lambda v, f: np.sqrt(np.mean((2 + v**2) * f) * np.mean((2 + v**2) / f)) - 2),
    "d_ev": lambda v, f: np.mean(v**2) + np.log(f).var() / 4,
}
CHANGES: dict[str, tuple[str, Callable[..., tuple[FloatArray, FloatArray]]]] = {
    "coordinates": ("a linear map of both", lambda g, ref, a: (a.mT @ g @ a, a.mT @ ref @ a)),
    "symmetry": ("exchanging the two", lambda g, ref, a: (ref, g)),
    "scale": ("scaling them by 7 and 1/3", lambda g, ref, a: (7 * g, ref / 3)),
}
with as_written():
    small_δμ = named(r"\delta_\mu", sqrt(small))
    LIMITS = {
        **{name: (x, "δμ / (2√2)", 1 / (2 * sqrt(2)) * small_δμ) for name, x in zip(ROWS, (V_AB, γ_bar, STRESS, CV))},
        "r_bar": (r_bar, "1 − cos 2Δθ", 1 - cos2Δθ),
        "d_ev": (d_ev, "δμ / 2", frac(1, 2) * small_δμ),
        "pant": (R_opt, "2 δμ / π", 2 / π * small_δμ),
    }


@cache
def trials(n: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """g, g_ref and a map, in small integers so that a counterexample can be retyped."""
    x, y, a = np.random.default_rng(n).integers(-2, 3, size=(3, TRIALS[n], n, n))
    shear = np.triu(a, 1) + np.diag(np.arange(n, 0, -1))
    # The unequal diagonals keep circles, which have no r̄, all but out of the trials.
    return x @ x.mT + np.diag(np.arange(1, n + 1)), y @ y.mT + np.diag(np.arange(1, n + 1)), shear


def _rows(matrix: FloatArray) -> str:
    return "(" + "; ".join(" ".join(map(str, row)) for row in matrix.tolist()).replace("-", "−") + ")"


def invariance(row: str, column: str, n: int) -> Comparison:
    """It holds if no trial changes the measure."""
    (symbol, measure), (words, change), (g, ref, a) = MEASURES[row], CHANGES[column], trials(n)
    before, after = measure(g, ref), measure(*change(g, ref, a))
    moved = abs(after - before).round(11)
    k = int(np.nanargmax(moved))
    tick = f"In {TRIALS[n]} random pairs of {SHAPES[n]}, {words} leaves {symbol} unchanged."
    words += f" by {_rows(a[k])}" * (column == "coordinates")
    cross = f"For the tensors {_rows(g[k])} and {_rows(ref[k])}, {words} takes {symbol} from {before[k]:.4f} to {after[k]:.4f}."
    return Comparison(tick, 0, moved[k], PRECISION, otherwise=cross)


def relation(row: str, n: int) -> Comparison:
    """It holds if the local values and scale factors give what a search for the global F does."""
    (symbol, measure), (g, ref, _) = MEASURES[row], trials(n)
    unwrap = np.log1p if row.startswith("gamma") else np.asarray
    points = pooling.scalable(measure, g, ref)
    search = minimize_scalar(lambda log_f: np.mean(unwrap(points.at_log(log_f)) ** 2), (-1, 1), tol=1e-10)
    formula = RELATIONS[row](measure(g, ref), pooling.optimal_scale(measure, g, ref))
    says = (
        f"For {TRIALS[n]} random pairs of {SHAPES[n]}, the local values and scale factors give a global {symbol} of {{printed}}, and a "
        f"direct search {{computed}}."
    )
    wrap = np.expm1 if row.startswith("gamma") else float
    return Comparison(says, float(wrap(np.sqrt(formula))), float(wrap(np.sqrt(search.fun))), PRECISION)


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
    # Shrinking both tensors of one point leaves its own value and scale factor alone.
    sets = [(g * k, ref * k) for k in (1, np.array([1, 100])[:, None, None])]
    x, y = (by_total_area(*s) if row == "pant" else pooling.pool(measure, *s).value for s in sets)
    (a, b), (c, d) = ([f"diag{tuple(x)}" for x in side] for side in diagonals.tolist())
    says = (
        f"{a} against {c} and {b} against {d} give a global {symbol} of {x:.3f}. With both tensors of the second point multiplied by "
        f"100 it is {y:.3f}, although no "
        "local value or scale factor changes."
    )
    return Comparison(says, 0, round(abs(x - y), 9), PRECISION)


@cache
def trial(row: str, column: str, n: int) -> Comparison:
    """It holds if the measure has the property."""
    if column == "pooling":
        return relation(row, n) if row in RELATIONS else two_sets(row, n)
    return invariance(row, column, n)


def marked(row: str, column: str, mark: str, *dimensions: int) -> Check:
    def run() -> list[Comparison]:
        found = [trial(row, column, n) for n in dimensions]
        gaps = [Comparison(x.describe(), 1e-3, abs(x.computed - x.printed), 0, "≥") for x in found]
        return found if mark == "✓" else gaps

    return Check(run)


def computed_mark(row: str, column: str, n: int) -> str | None:
    """From the trials alone, whatever is printed. The paper gives the limits for ellipses only."""
    if column != "limit":
        return "✓" if trial(row, column, n).holds else "✗"
    if n == 3:
        return None
    with precision(30):
        if row == "r_bar":
            aligned, crossed = (sum(coefficients(r_bar, ray)[0].values()) for ray in RAYS[::2])
            amplitude = exactly((crossed - aligned) / 2)
            return f"{exactly((crossed + aligned) / 2)} − {f'{amplitude} ' * (amplitude != '1')}cos 2Δθ"
        slope = exactly(sum(coefficients(LIMITS[row][0], RAYS[0])[1].values()))  # there δμ is δ
    return {"√2/4": "δμ / (2√2)", "1/2": "δμ / 2", "2/π": "2 δμ / π"}.get(slope or "", f"{slope} δμ")


def with_all_four(names: Iterable[str], n: int) -> list[str]:
    return [MEASURES[x][0] for x in names if all(trial(x, column, n).holds for column in list(COLUMNS)[:4])]


def only_d_ev(names: Iterable[str], n: int, among: str) -> Check:
    def run() -> list[Comparison]:
        found = with_all_four(names, n)
        says = f"For {SHAPES[n]}, among {among}, {listed(found)} {'have' if found[1:] else 'alone has'} all four properties."
        return [Comparison(says, 0, len(set(found) ^ {"d_ev"}))]

    return Check(run)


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
        "remedy": only_if(
            "V_AB too follows from the local values and scale factors, through weighted means, for which Section 1 allows. With w = 2 "
            "+ V_k², the global V_AB² is √(⟨w F_k⟩ ⟨w / F_k⟩) − 2.",
            marked("v_ab", "pooling", "✓", 2, 3),
        )
    },
    ("pant", "pooling"): {
        "note": (
            "The paper calls this likely problematic. Here the areas are summed over the points. If the points' R̄ are averaged "
            "instead, their local values fix the global one for ellipses, but only through a numerical search."
        )
    },
}


def cell(row: str, column: str, mark: str) -> Claim:
    symbol = ROWS[row][0]
    if column == "limit":
        measure, _, printed = LIMITS[row]
        rays = RAYS[::-1] if row == "r_bar" else RAYS[:3]
        text, check = (
            f"{symbol} tends to {mark} for near-circles.",
            limit([variable(r"\delta")], measure, printed, order=int(row != "r_bar"), rays=rays, of=symbol),
        )
    else:
        text = f"{symbol} is {'' if mark == '✓' else 'not '}{COLUMNS[column]}."
        if column == "pooling":
            text = f"The global {symbol} is {'' if mark == '✓' else 'not '}easily obtained from the local ones."
        check = marked(row, column, mark, 2, 3)
    where = "Table 1; abstract" if column == "pooling" else "Table 1"
    return Claim(f"table1_{row}_{column}", where, text, check, **REMEDIES.get((row, column), {}))


CELLS = [(row, column, mark) for row in ROWS for column, mark in zip(COLUMNS, [*ROWS[row][2], LIMITS[row][1]])]
CLAIMS = [cell(*arguments) for arguments in CELLS] + [
    Claim(
        "only_d_ev",
        "End of Section 6",
        "d_ev is the only measure that has all the desirable properties of Table 1.",
        only_d_ev(MEASURES, 2, "the measures of Table 1 and the transformed ones"),
        only_if(
            "It is the only one among the rows of Table 1. Of the paper's other measures, the transformed γ̄_μ and V_AB,μ have these "
            "properties too, but only for ellipses.",
            both(only_d_ev(MEASURES, 3, "all these measures"), only_d_ev(ROWS, 2, "the rows of Table 1")),
        ),
    ),
]
