"""Every score of every model on one experiment."""

from collections.abc import Sequence
from dataclasses import replace

from colormeasures.evaluation.experiment import Experiment, Note
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.f_tests import f_tests
from colormeasures.evaluation.scores.intervals import with_intervals
from colormeasures.evaluation.scores.measures import CORRELATION
from colormeasures.evaluation.scores.parts import score_parts
from colormeasures.evaluation.scores.records import Score, Scores
from colormeasures.evaluation.scores.values import values_of


def score_models(
    experiment: Experiment,
    predictions: Sequence[Prediction],
    *,
    intervals: bool = False,
    parts: bool = False,
) -> Scores:
    values = [score for x in predictions for score in values_of(experiment, x.label, x.values)]
    whole = [score for score in values if score.point is None]
    values = [_ranked(score, whole) for score in values]
    if parts:
        values += score_parts(experiment, predictions)
    tests, on_tests = f_tests(experiment, whole)
    scores = Scores(
        kind=experiment.kind,
        values=tuple(values),
        titles={x.label: x.title for x in predictions},
        notes=(*experiment.notes, *_on_measures(experiment), *on_tests),
        tests=tuple(tests),
    )
    if intervals:
        return with_intervals(scores, experiment, predictions)
    return scores


def _ranked(score: Score, whole: Sequence[Score]) -> Score:
    if score.point is not None or score.value is None or score.measure == CORRELATION:
        return score
    rivals = [x.value for x in whole if x.measure == score.measure and x.value is not None]
    # Values that differ only by the error of the tensors share a rank.
    better = [value for value in rivals if value < score.value * (1 - 1e-6)]
    return replace(score, rank=1 + len(better))


def _on_measures(experiment: Experiment) -> list[Note]:
    notes = []
    if experiment.kind == "ellipses":
        notes.append(
            Note(
                "The correlation is Pearson's, between the points' d_ev and their sampled measure."
            )
        )
    return notes
