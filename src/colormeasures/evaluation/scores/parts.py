"""Each subset and each centre of an experiment, at its own scale factor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Experiment, Groups, Tensors
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.records import Score
from colormeasures.evaluation.scores.values import MAX_POINTS, values_of


def groupings_of(experiment: Experiment) -> list[Groups]:
    """Tensors are taken by subset if they have any, and otherwise one by one."""
    groupings = [x for x in (experiment.subsets, experiment.centres) if x is not None]
    if not isinstance(experiment, Tensors):
        return groupings
    if groupings:
        return groupings[:1]
    labels = tuple(f"row {row}" for row in experiment.rows)
    return [Groups(np.arange(len(labels)), labels)]


def score_parts(experiment: Experiment, predictions: Sequence[Prediction]) -> Iterator[Score]:
    groupings = groupings_of(experiment)
    if not groupings:
        raise InputError("--parts needs a column subset or centre")
    if sum(len(groups.labels) for groups in groupings) > MAX_POINTS:
        raise InputError(
            f"--parts gives at most {MAX_POINTS} parts: group the rows with a column subset"
        )
    for groups in groupings:
        for label, rows in groups.members().items():
            part = replace(experiment.select(rows), centres=None)
            if len(rows) == 0:  # a subset none of whose centres has a fit
                continue
            for prediction in predictions:
                for score in values_of(part, prediction.label, prediction.values[rows]):
                    if score.point is None:
                        yield replace(score, point=label, scaling="part")
