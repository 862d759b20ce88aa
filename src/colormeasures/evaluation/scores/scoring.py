"""Every score of every model on one experiment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from colormeasures.evaluation.experiment import Experiment, Note, Tensors
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.agreement import places
from colormeasures.evaluation.scores.f_tests import f_tests, on_f_tests, on_repeats
from colormeasures.evaluation.scores.intervals import with_intervals
from colormeasures.evaluation.scores.measures import CORRELATION
from colormeasures.evaluation.scores.parts import score_parts
from colormeasures.evaluation.scores.records import Score, Scores
from colormeasures.evaluation.scores.values import values_of
from colormeasures.evaluation.spaces import FRAMES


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
    tests = tuple(f_tests(experiment, whole))
    notes = [*experiment.notes, *_on_measures(experiment)]
    if tests:
        notes += on_f_tests(experiment)
    notes += on_repeats(experiment)
    scores = Scores(
        kind=experiment.kind,
        values=tuple(values),
        titles={x.label: x.title for x in predictions},
        notes=tuple(notes),
        tests=tests,
        coordinates=coordinates_of(experiment),
    )
    if intervals:
        return with_intervals(scores, experiment, predictions)
    return scores


def _ranked(score: Score, whole: Sequence[Score]) -> Score:
    if score.point is not None or score.value is None or score.measure == CORRELATION:
        return score
    rivals = {x.model: x.value for x in whole if x.measure == score.measure and x.value is not None}
    return replace(score, rank=places(rivals)[score.model])


def coordinates_of(experiment: Experiment) -> str | None:
    """Those in which the continuous measures average over directions."""
    if not isinstance(experiment, Tensors):
        return None
    return experiment.axes or FRAMES[experiment.frame].title


def _on_measures(experiment: Experiment) -> Iterator[Note]:
    if coordinates := coordinates_of(experiment):
        yield Note(
            f"The continuous measures are taken in {coordinates}. In other coordinates they "
            "change, pooled STRESS too, while d_ev does not."
        )
    if experiment.kind == "ellipses":
        yield Note(
            "The correlation is Pearson's, between the points' d_ev and their sampled measure."
        )
