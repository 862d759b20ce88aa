"""The averages of a block of ellipsoids, put together from parts that take different methods."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.pairs import Averages, TensorBlock
from colormeasures._numerics.sample import WeightedValues

NEAR = 0.07  # a smaller value has lost over two digits to √(1 − X)
NODES = 30_000  # in a part, so that temporaries stay in the cache

Method = Callable[[TensorBlock], Averages]


def unsettled(found: Averages) -> NDArray[np.bool_]:
    """Where a quick formula gave no value, or one that cancelled."""
    return np.isnan(found[0]) | (found[0] < NEAR)


def redo(
    found: Averages, pairs: TensorBlock, chosen: NDArray[np.bool_], method: Method[Averages]
) -> None:
    """Overwrite the `chosen` pairs' averages with those of `method`."""
    if chosen.any():
        for values, better in zip(found, method(pairs.select(chosen))):
            values[chosen] = better


def gathered(
    parts: list[tuple[NDArray[np.intp], Averages]], average: Callable[[WeightedValues], Averages]
) -> Averages:
    """The averages of groups of pairs, each given with its indices, in the pairs' order."""
    if not parts:
        return average(WeightedValues(np.ones((0, 1)), np.ones((0, 1)), None))
    indices, averages = zip(*parts)
    order = np.argsort(np.hstack(indices))
    whole: Averages = averages[0]._make(np.hstack(field)[order] for field in zip(*averages))
    return whole
