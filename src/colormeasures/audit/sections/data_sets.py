"""Table 1's first two columns on a data set, where all colours share one scale factor.

Each seeded pair of tensors in Table 1's trials stands for one colour. We score three data sets of
two such colours and one of all of them, make the change, and score them again. A tick needs all
four to keep their scores. To change the coordinates, each colour gets a linear map of its own,
since that is what a change of chromaticity diagram does to small ellipses.
"""

from functools import cache

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.claims import Check, Claim, Comparison
from colormeasures.audit.points import listed
from colormeasures.audit.sections.on_macadam import after_the_exchange
from colormeasures.audit.sections.table1 import (
    CHANGES,
    COUNTEREXAMPLE,
    MEASURES,
    PRECISION,
    SHAPES,
    TRIALS,
    trial,
    trials,
    written,
)
from colormeasures.pooling import pool

COLUMNS = {"coordinates": "coordinate independent", "symmetry": "symmetric"}
WORDS = {
    "coordinates": "giving each colour a linear map of its own",
    "symmetry": "exchanging model and experiment",
}
SMALL_SETS = [0, 1], [2, 3], [4, 5]  # of Table 1's pairs, so that a counterexample can be retyped


@cache
def own_maps(n: int) -> FloatArray:
    """Table 1's maps all have one determinant. These change areas unequally, as a diagram does."""
    _, _, shears = trials(n)
    stretches = np.random.default_rng(n).integers(1, 4, size=(TRIALS[n], 1, n))
    return shears * stretches


def before_and_after(row: str, column: str, n: int, colours: list[int]) -> tuple[float, float]:
    _, measure = MEASURES[row]
    _, change = CHANGES[column]
    g, ref, _ = (x[colours] for x in trials(n))
    changed = change(g, ref, own_maps(n)[colours])
    return pool(measure, g, ref).value, pool(measure, *changed).value


def _change_in_words(column: str, n: int, colours: list[int]) -> str:
    g, ref, _ = trials(n)
    pairs = listed([f"{written(g[k])} against {written(ref[k])}" for k in colours])
    if column == "coordinates":
        return f"For {pairs}, mapping them by {listed([written(own_maps(n)[k]) for k in colours])}"
    return f"For {pairs}, {WORDS[column]}"


@cache
def pooled_trial(row: str, column: str, n: int) -> Comparison:
    """It holds if the change leaves the measure of every data set alone."""
    symbol, _ = MEASURES[row]
    changes = []
    for colours in SMALL_SETS:
        before, after = before_and_after(row, column, n, colours)
        if abs(after - before) > COUNTEREXAMPLE:
            change = _change_in_words(column, n, colours)
            says = f"{change} takes {symbol} from {before:.4f} to {after:.4f}."
            return Comparison(says, before, after, PRECISION)
        changes.append(abs(after - before))
    before, after = before_and_after(row, column, n, list(range(TRIALS[n])))
    changes.append(abs(after - before))
    start = (
        f"In {len(SMALL_SETS)} random sets of two {SHAPES[n]} and one of {TRIALS[n]}, "
        f"{WORDS[column]}"
    )
    tick, cross = f"{start} leaves {symbol} unchanged.", f"{start} moves {symbol} by {{computed}}."
    return Comparison(tick, 0, float(np.max(changes).round(11)), PRECISION, otherwise=cross)


def only_d_ev() -> list[Comparison]:
    found = []
    for n, shapes in SHAPES.items():
        on_a_set = [x for x in MEASURES if all(pooled_trial(x, c, n).holds for c in COLUMNS)]
        properties = "coordinates", "symmetry", "scale", "pooling"
        with_all = [x for x in on_a_set if all(trial(x, c, n).holds for c in properties)]
        says = (
            "Of the rows of Table 1 and the four transformed measures, these are coordinate "
            f"independent and symmetric on a data set of {shapes}: {_symbols(on_a_set)}. Among "
            f"them, all four properties hold for {_symbols(with_all)}."
        )
        found.append(Comparison(says, 0, len(set(with_all) ^ {"d_ev"})))
    return found


def _symbols(rows: list[str]) -> str:
    if not rows:
        return "none"
    return listed([MEASURES[row][0] for row in rows])


CLAIMS = [
    Claim(
        "only_d_ev",
        "End of Section 6",
        "d_ev is the only measure that has all the desirable properties of Table 1.",
        Check(only_d_ev),
        note=after_the_exchange,
    )
]
