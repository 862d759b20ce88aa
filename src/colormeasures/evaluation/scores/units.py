"""The units of an experiment: groups of rows whose errors are taken as independent."""

from dataclasses import dataclass

import numpy as np

from colormeasures.evaluation.experiment import Differences, Experiment, IntArray, Mask, Tensors
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.scores.centres import NEIGHBOURS, grouped
from colormeasures.evaluation.scores.repeats import distinct_pairs

FEWEST_CENTRES = 5  # with fewer, an interval over centres would say nothing


@dataclass(frozen=True)
class Units:
    codes: IntArray  # each row's unit, from 0; or -1 for a row that is in none
    name: str  # in the plural
    remark: str  # how they were found, or what they cannot show

    @property
    def count(self) -> int:
        return int(self.codes.max()) + 1


def units_of(experiment: Experiment) -> Units:
    """Colour centres if there are enough. Otherwise distinct pairs, or single tensors."""
    if isinstance(experiment, Tensors):
        smallest, name = np.arange(len(experiment.rows)), experiment.kind
    else:
        smallest, name = distinct_pairs(experiment), "distinct pairs"
    centres, remark = experiment.centres, ""
    if centres is None and not isinstance(experiment, Differences):
        centres = grouped(experiment)
        remark = f"Colours within {NEIGHBOURS} CIELAB units of a neighbour count as one centre."
    if centres is not None:
        codes = _joined(centres.codes, smallest, _differ(experiment))
        units = Units(codes, "colour centres", remark)
        if units.count >= FEWEST_CENTRES:
            return units
    return Units(
        smallest,
        name,
        f"The table does not show {FEWEST_CENTRES} separate colour centres, so the intervals "
        "speak of its own colours, and not of others.",
    )


def _differ(experiment: Experiment) -> Mask:
    """All rows but the catch trials, which show a colour against itself."""
    if isinstance(experiment, Tensors):
        return np.ones(len(experiment.rows), bool)
    if isinstance(experiment, Differences):
        return np.asarray(np.any(list(experiment.ready.values()), axis=0))
    return np.asarray(stimuli_of(experiment).offsets.any(axis=1))


def _joined(centres: IntArray, pairs: IntArray, joining: Mask) -> IntArray:
    """Centres that share a `joining` pair become one, so that its rows stay together.

    A catch trial joins none, or one that is shown at every centre would merge them all. A group
    that has only catch trials is no centre, and its rows stay in every score of the jackknife.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = pairs + centres.max() + 1  # both are the nodes of one graph, and each row is an edge
    nodes = int(pairs.max()) + 1
    edges = coo_array(
        (np.ones(joining.sum()), (centres[joining], pairs[joining])), shape=(nodes, nodes)
    )
    _, component = connected_components(edges, directed=False)
    kept = np.unique(component[centres[joining]])
    codes = np.full(nodes, -1)
    codes[kept] = np.arange(len(kept))
    return np.asarray(codes[component[centres]])
