"""Colour centres for a table that labels none."""

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Groups, IntArray
from colormeasures.evaluation.models.predictions import stimuli_of

NEIGHBOURS = 5  # CIELAB units within which midpoints belong to one centre
MAX_GROUPED = 10_000  # different midpoints, as the search for neighbours grows with their square


def numbered(rows: FloatArray) -> IntArray:
    """The same number for equal rows."""
    return np.unique(rows, axis=0, return_inverse=True)[1].ravel()


def grouped(pairs: ColourPairs) -> Groups | None:
    """Chains of neighbours in one subset and under the same conditions. None for too many."""
    from scipy.cluster.hierarchy import fcluster, linkage  # slow to import

    conditions = pairs.conditions.as_array()
    if pairs.subsets is not None:
        conditions = np.column_stack([conditions, pairs.subsets.codes])
    midpoints = np.mean(stimuli_of(pairs).lab, axis=0)
    far_apart = 1e4 * numbered(conditions)  # a fourth coordinate, which no chain can cross
    points, point = np.unique(np.column_stack([midpoints, far_apart]), axis=0, return_inverse=True)
    if len(points) > MAX_GROUPED:
        return None
    chains = np.ones(1, np.int32)
    if len(points) > 1:
        chains = fcluster(linkage(points, "single"), NEIGHBOURS, "distance")
    _, first_rows, chain = np.unique(chains[point.ravel()], return_index=True, return_inverse=True)
    in_order = first_rows.argsort().argsort()  # numbers the chains as they appear in the table
    return Groups(in_order[chain], tuple(str(k + 1) for k in range(len(first_rows))))
