"""Table 1, cell by cell. Trials use the cross-checked fast code; limits use the reference."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from mpmath import mp
from scipy.optimize import minimize_scalar

from colormeasures import continuous, eigenvalue, geometric, pooling, transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import both, coefficients, series
from colormeasures.audit.claims import Check, Claim, Comparison, holds, only_if
from colormeasures.audit.symbols import RAYS, Ellipses, Spec
from colormeasures.reference.quadrature import Number

PRECISION = 1e-9  # to which a tick holds
TRIALS = {2: 200, 3: 6}  # by dimension
COLUMNS = {
    "coordinates": "coordinate independent",
    "symmetry": "symmetric",
    "scale": "scale invariant",
    "pooling": "local/global relation",
    "limit": "limit for near-circles",
}
# As printed: the symbol, the function, and ticks in the first four columns.
ROWS: dict[str, tuple[str, Callable[..., FloatArray], str]] = {
    "v_ab": ("V_AB", continuous.v_ab, "✗✓✓✗"),
    "gamma_bar": ("γ̄", continuous.gamma_bar, "✗✓✓✓"),
    "stress": ("STRESS", continuous.stress, "✓✓✓✗"),
    "cv": ("CV", continuous.cv, "✗✗✓✗"),
    "r_bar": ("r̄", continuous.r_bar, "✗✓✓✗"),
    "d_ev": ("d_ev", eigenvalue.d_ev, "✓✓✓✓"),
    "pant": ("R̄", geometric.pant, "✓✓✓✗"),
}
MEASURES = {name: row[1] for name, row in ROWS.items()} | {"gamma_mu": transformed.gamma_bar}
# The squared global value (ln γ for γ̄) from the local values v and scale factors f.
RELATIONS: dict[str, Callable[[FloatArray, FloatArray], Any]] = {
    **dict.fromkeys(("gamma_bar", "gamma_mu"), lambda v, f: np.mean(np.log1p(v) ** 2) + np.log(f).var()),  # Eq. 91
    "d_ev": lambda v, f: np.mean(v**2) + np.log(f).var() / 4,
    "v_ab": lambda v, f: np.sqrt(np.mean((2 + v**2) * f) * np.mean((2 + v**2) / f)) - 2,
}
LIMITS: dict[str, tuple[str, Callable[[Ellipses], Number]]] = {
    **dict.fromkeys(ROWS, ("δμ / (2√2)", lambda s: mp.sqrt(s.small / 8))),
    "r_bar": ("1 − cos 2Δθ", lambda s: 1 - s.cos),
    "d_ev": ("δμ / 2", lambda s: mp.sqrt(s.small) / 2),
    "pant": ("2 δμ / π", lambda s: 2 * mp.sqrt(s.small) / mp.pi),
}
CHANGES: dict[str, tuple[str, Callable[..., tuple[FloatArray, FloatArray]]]] = {
    "coordinates": ("both mapped by {a}", lambda g, ref, a: (a.mT @ g @ a, a.mT @ ref @ a)),
    "symmetry": ("exchanged", lambda g, ref, a: (ref, g)),
    "scale": ("scaled by 7 and 1/3", lambda g, ref, a: (7 * g, ref / 3)),
}


@cache
def trials(n: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """g, g_ref and a map, in small integers so that a counterexample can be retyped."""
    x, y, a = np.random.default_rng(n).integers(-2, 3, size=(3, TRIALS[n], n, n))
    shear = np.triu(a, 1) + np.diag(np.arange(n, 0, -1))
    # The unequal diagonals keep circles, which have no r̄, all but out of the trials.
    return x @ x.mT + np.diag(np.arange(1, n + 1)), y @ y.mT + np.diag(np.arange(1, n + 1)), shear


def _change(row: str, column: str, n: int) -> tuple[float, str]:
    """The largest change over the trials, and the trial."""
    measure, (words, change), (g, ref, a) = MEASURES[row], CHANGES[column], trials(n)
    before, after = measure(g, ref), measure(*change(g, ref, a))
    moved = abs(after - before).round(11)
    k = int(np.nanargmax(moved))
    if moved[k] <= PRECISION:
        return moved[k], f"largest change in {TRIALS[n]} seeded {n}-D trials"
    words = words.format(a=a[k].tolist())
    return moved[k], (
        f"g = {g[k].tolist()}, g_ref = {ref[k].tolist()} give {before[k]:.5f}, and {after[k]:.5f} when {words}; change"
    )


def invariant(row: str, column: str, dimensions: tuple[int, ...] = (2, 3)) -> Check:
    return lambda: [Comparison(at, 0, moved, PRECISION) for n in dimensions for moved, at in [_change(row, column, n)]]


def varies(row: str, column: str) -> Check:
    return lambda: [Comparison(at, 1e-3, moved, 0, "≥") for moved, at in [_change(row, column, 2)]]


def pooled_by_search(row: str, g: FloatArray, ref: FloatArray) -> float:
    """The global value from its definition: the least rms over the points at one F."""
    unwrap = np.log1p if row.startswith("gamma") else np.asarray

    def loss(log_f: float) -> float:
        return float(np.mean(unwrap(MEASURES[row](g, ref, scale=np.exp(log_f))) ** 2))

    return float(minimize_scalar(loss, (-1, 1), tol=1e-10).fun)


def relation(row: str) -> Check:
    """The squared global value from nothing but the local values and scale factors."""

    def check() -> list[Comparison]:
        found, measure = [], MEASURES[row]
        for k, (g, ref) in enumerate(zip(*(np.split(x, 5) for x in trials(2)[:2]))):
            stated = RELATIONS[row](measure(g, ref), pooling.optimal_scale(measure, g, ref))
            at = f"squared global value of seeded set {k + 1}, of {len(g)} points"
            found.append(Comparison(at, stated, pooled_by_search(row, g, ref), PRECISION))
        return found

    return check


def by_total_area(g: FloatArray, ref: FloatArray) -> float:
    """One minus all intersections over all unions, at the best F of a fine grid."""
    f = np.geomspace(0.01, 100, 4001)[:, None]
    ratio = 1 - geometric.pant(g, ref, scale=f)
    union = (np.linalg.det(g) ** -0.5 + np.linalg.det(ref) ** -0.5 / f) / (1 + ratio)
    return float((1 - (ratio * union).sum(axis=1) / union.sum(axis=1)).min())


def two_sets(row: str, pool: Callable[[FloatArray, FloatArray], float] | None = None) -> Check:
    """Shrinking both ellipses of one point keeps every local value and scale factor."""

    def check() -> list[Comparison]:
        g, ref = np.array([np.diag([1, 4]), np.diag([9, 1])]), np.array([np.diag([2, 1]), np.diag([1, 3])])
        sets = [(g * k, ref * k) for k in (1, np.array([1, 100])[:, None, None])]
        first, second = (pooling.pool(MEASURES[row], *s) for s in sets)
        a, b = (pool(*s) for s in sets) if pool else (first.value, second.value)
        local = abs(np.array([first.local - second.local, first.local_scale - second.local_scale])).max()
        at = (
            f"diag(1, 4) against diag(2, 1) and diag(9, 1) against diag(1, 3) pool to {a:.5f}, "
            f"and to {b:.5f} with the last two times 100; change"
        )
        return [
            Comparison(at, 1e-3, round(abs(a - b), 9), 0, "≥"),
            Comparison("change of the local values and scale factors", 0, local, PRECISION),
        ]

    return check


def limit(row: str) -> Check:
    def value(s: Ellipses) -> Number:
        return getattr(s, row) if row in ("d_ev", "pant") else getattr(s.all, row)()

    if row == "r_bar":
        return series(LIMITS[row][1], value, 0, RAYS)

    def slope() -> list[Comparison]:
        ray = Spec(Ellipses, "δλ=0 δγ=1 Δθ/π=0")
        stated, found = (coefficients(f, ray, 1)[1][0] for f in (LIMITS[row][1], value))
        return [Comparison("slope in δμ", stated, found, 1e-25)]

    return both(slope, series(LIMITS[row][1], value, 1, RAYS[:3]))


REMEDIES: dict[tuple[str, str], Any] = {
    ("stress", "coordinates"): only_if("For ellipses only.", invariant("stress", "coordinates", (2,))),
    ("v_ab", "pooling"): only_if(
        "Only if weighted means do not count (Section 1 allows for them). With w = 2 + V_k² the global V_AB² is "
        "√(⟨w F_k⟩ ⟨w / F_k⟩) − 2, so no two data sets with the same local values and scale factors differ globally.",
        relation("v_ab"),
        "V_AB too follows from the local values and scale factors, in one line. No figure changes.",
    ),
    ("pant", "pooling"): only_if(
        "If areas are summed over the points. If their R̄ are averaged, the local values and scale "
        "factors of ellipses do fix the global one (Eq. 129), but only through a numerical search.",
        two_sets("pant", by_total_area),
    ),
}


def has_all(row: str) -> bool:
    """For ellipses."""
    checks = [invariant(row, column, (2,)) for column in CHANGES]
    return all(holds(check()) for check in checks) and row in RELATIONS and holds(relation(row)())


def cell(row: str, column: str, mark: str) -> Claim:
    if column == "limit":
        text, check = f"{ROWS[row][0]} tends to {mark} for near-circles.", limit(row)
    elif column == "pooling":
        text = f"{ROWS[row][0]} has {'a' if mark == '✓' else 'no'} simple local/global relation."
        check = relation(row) if mark == "✓" else two_sets(row)
    else:
        text = f"{ROWS[row][0]} is {'' if mark == '✓' else 'not '}{COLUMNS[column]}."
        check = invariant(row, column) if mark == "✓" else varies(row, column)
    where = "Table 1; abstract" if column == "pooling" else "Table 1"
    return Claim(f"table1_{row}_{column}", where, text, check, REMEDIES.get((row, column)))


CELLS = [(row, column, mark) for row in ROWS for column, mark in zip(COLUMNS, [*ROWS[row][2], LIMITS[row][0]])]
CLAIMS = [cell(*arguments) for arguments in CELLS] + [
    Claim(
        "only_d_ev",
        "End of Section 6",
        "d_ev is the only measure with all four properties.",
        lambda: [Comparison("other measures with all four", 0, sum(map(has_all, MEASURES)) - has_all("d_ev"))],
        only_if(
            "Among the rows of Table 1. For ellipses the paper's γ̄_μ has them too; for ellipsoids it is not symmetric.",
            lambda: [Comparison("rows with all four", 1, sum(map(has_all, ROWS)))],
        ),
    )
]
