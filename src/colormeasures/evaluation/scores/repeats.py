"""Keys of rows: to find those that hold the same pair, and to order rows by their contents."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, IntArray

Keys = NDArray[np.uint64]
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, so that multiplying by it loses no bit


def _keys(columns: Iterable[FloatArray]) -> Keys:
    """A hash of each row. Sorting these is far quicker than sorting the rows."""
    keys = np.zeros(1, np.uint64)
    for column in columns:
        keys = (keys ^ (column + 0.0).view(np.uint64)) * _MIXER  # adding makes −0 into 0
        keys ^= keys >> np.uint64(32)
    return keys


def numbered(rows: FloatArray) -> IntArray:
    """The same number, from 0, for equal rows."""
    return np.unique(_keys(rows.T), return_inverse=True)[1]


def sort_keys(rows: FloatArray) -> FloatArray:
    """A number for each row. Unlike a hash, it gives an order that rounding does not upset."""
    return rows @ np.exp(np.arange(rows.shape[1]) / 7)  # no two have a rational ratio


def row_keys(experiment: Experiment) -> FloatArray:
    """The `sort_keys` of all that its rows hold."""
    columns = [experiment.observed.reshape(len(experiment.rows), -1)]
    if isinstance(experiment, ColourPairs):
        columns += [experiment.first, experiment.second, experiment.conditions.as_array()]
    elif isinstance(experiment, Differences):
        columns += [experiment.ready[label] for label in sorted(experiment.ready)]
    else:
        columns += [experiment.colours, experiment.conditions.as_array()]
    if experiment.weights is not None:
        columns.append(experiment.weights)
    return sort_keys(np.column_stack(columns))


def _pair_keys(pairs: Differences | ColourPairs) -> Keys:
    if isinstance(pairs, ColourPairs):
        # Rounded, since a colour plus an offset may miss the other colour by a last bit.
        first, second = (_keys(x.round(9) for x in xs.T) for xs in (pairs.first, pairs.second))
        return (first + second) ^ _keys(  # either way round
            [*pairs.conditions.white.T, *pairs.conditions.viewing.values()]
        )
    columns = list(pairs.ready.values())
    if len(columns) == 1 and _coarse(columns[0]):
        return np.arange(len(pairs.rows), dtype=np.uint64)
    return _keys(columns)


def _coarse(values: FloatArray) -> bool:
    """Whether they fill most steps of their last digit, so that many are equal by chance."""
    gaps = np.diff(np.unique(values))
    return len(gaps) == 0 or bool(np.median(gaps) < 1.5 * gaps.min())


def distinct_pairs(pairs: Differences | ColourPairs) -> IntArray:
    """The same number, from 0, for the rows of one pair.

    Those have the same two colours, to nine decimals and either way round. In a table without
    colours they have equal ΔE in every column, unless there is a single, coarsely rounded one.
    """
    return np.unique(_pair_keys(pairs), return_inverse=True)[1]


def count_distinct_pairs(pairs: Differences | ColourPairs) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(_pair_keys(pairs)))))
