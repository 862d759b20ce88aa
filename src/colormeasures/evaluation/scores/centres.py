"""Colour centres for a table that labels none."""

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Groups, Tensors
from colormeasures.evaluation.models.formulas import Stimuli
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.scores.repeats import numbered
from colormeasures.evaluation.spaces import FRAMES

NEIGHBOURS = 5  # CIELAB units within which midpoints belong to one centre
MAX_GROUPED = 10_000  # different midpoints, as the search for neighbours grows with their square
GRID = 2  # CIELAB units to which more midpoints than that are rounded


def _midpoints(experiment: ColourPairs | Tensors) -> FloatArray:
    """In CIELAB. That of a tensor is its own colour."""
    if isinstance(experiment, ColourPairs):
        return np.asarray(np.mean(stimuli_of(experiment).lab, axis=0))
    colours, space = experiment.colours, FRAMES[experiment.frame].space
    return Stimuli((colours, colours), space, experiment.conditions.white).lab[0]


def grouped(experiment: ColourPairs | Tensors) -> Groups | None:
    """Chains of neighbours in one subset and under the same conditions. None for too many."""
    from scipy.cluster.hierarchy import fcluster, linkage  # slow to import

    conditions = experiment.conditions.as_array()
    if experiment.subsets is not None:
        conditions = np.column_stack([conditions, experiment.subsets.codes])
    far_apart = 1e4 * numbered(conditions)  # a fourth coordinate, which no chain can cross
    points = np.column_stack([_midpoints(experiment), far_apart])
    if numbered(points).max() >= MAX_GROUPED:
        points = np.round(points / GRID) * GRID
    _, distinct, point = np.unique(numbered(points), return_index=True, return_inverse=True)
    if len(distinct) > MAX_GROUPED:
        return None
    chains = np.ones(1, np.int32)
    if len(distinct) > 1:
        chains = fcluster(linkage(points[distinct], "single"), NEIGHBOURS, "distance")
    _, first_rows, chain = np.unique(chains[point], return_index=True, return_inverse=True)
    in_order = first_rows.argsort().argsort()  # numbers the chains as they appear in the table
    return Groups(in_order[chain], tuple(str(k + 1) for k in range(len(first_rows))))
