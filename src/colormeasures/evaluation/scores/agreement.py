"""How far rankings of the same models agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

TIE = 1e-6  # values that differ by a smaller share, the error of the tensors, have one place
FOUR = "v_ab", "gamma_bar", "cv", "stress"  # the measures whose discrepancies the paper explains


@dataclass(frozen=True)
class Move:
    model: str
    before: int  # its place, from 1
    after: int

    @property
    def size(self) -> int:
        return abs(self.after - self.before)


@dataclass(frozen=True)
class Agreement:
    correlation: float  # Spearman's, to twelve decimals so that equal ones compare equal
    largest_move: Move  # of several, that of the model which stood highest
    same_best: bool


def places(values: Mapping[str, float]) -> dict[str, int]:
    """The lowest value has place 1."""
    return {
        model: 1 + sum(other < value * (1 - TIE) for other in values.values())
        for model, value in values.items()
    }


def _midranks(ranked: Mapping[str, int]) -> list[float]:
    """Models that tie get the mean of the places that they fill."""
    taken = list(ranked.values())
    return [place + (taken.count(place) - 1) / 2 for place in taken]


def agreement(first: Mapping[str, float], second: Mapping[str, float]) -> Agreement:
    """Among the models that have a value in both."""
    models = [model for model in first if model in second]
    before = places({model: first[model] for model in models})
    after = places({model: second[model] for model in models})
    moves = [
        Move(model, before[model], after[model]) for model in sorted(models, key=before.__getitem__)
    ]
    correlation = np.corrcoef(_midranks(before), _midranks(after))[0, 1]
    return Agreement(
        correlation=round(float(correlation), 12),
        largest_move=max(moves, key=lambda move: move.size),
        same_best=moves[0].after == 1,
    )


@dataclass(frozen=True)
class Discord:
    split: int  # pairs of models that the rankings do not all put in the same order
    pairs: int  # that tie in none

    def __str__(self) -> str:
        return f"{self.split} of {self.pairs}"


def discord(rankings: Sequence[Mapping[str, float]]) -> Discord:
    ranked = [places(values) for values in rankings]
    orders = [{np.sign(x[a] - x[b]) for x in ranked} for a, b in combinations(ranked[0], 2)]
    untied = [signs for signs in orders if 0 not in signs]
    return Discord(split=sum(len(signs) > 1 for signs in untied), pairs=len(untied))
