"""One evaluation: read an experiment, let each model predict it, and score the predictions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from colormeasures._errors import InputError
from colormeasures._outputs.files import refuse_the_table
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Experiment, Note
from colormeasures.evaluation.models._notes import on_models
from colormeasures.evaluation.models.predictions import Prediction, predict
from colormeasures.evaluation.models.predictors import Model
from colormeasures.evaluation.reading import read_experiment
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.scores.offsets import offsets_of
from colormeasures.evaluation.scores.parts import groupings_of
from colormeasures.evaluation.scores.records import Scores
from colormeasures.evaluation.scores.scoring import score_models
from colormeasures.evaluation.scores.two_step import score_in_two_steps


@dataclass(frozen=True)
class Evaluation:
    experiment: Experiment
    predictions: list[Prediction]
    scores: Scores


def run(
    table: Any,
    dataset: str | None,
    models: Sequence[Model],
    options: Options,
    *,
    two_step: bool,
    intervals: bool,
    parts: bool,
    one_lightness: bool = False,
    labels: Sequence[str | None] = (),
    notes: Sequence[Note] = (),
    plot: Path | None = None,
) -> Evaluation:
    """What both the command and `evaluate` do. `notes` are theirs, on their own arguments."""
    if one_lightness and not two_step:
        raise InputError("--one-lightness needs --two-step")
    if plot is not None:
        if plot.suffix.lower() not in (".pdf", ".svg", ".png"):
            raise InputError(f"--plot {plot} must end in .pdf, .svg or .png")
        refuse_the_table(plot, table)
    if two_step:
        options = replace(options, frame_of_fits=lambda x: offsets_of(x, one_lightness).frame)
    experiment = _experiment(table, dataset, options)
    predictions = predict(experiment, models, labels)
    direct_parts = parts
    if two_step and not groupings_of(experiment):
        direct_parts = False  # the fitted centres are the only parts
    scores = score_models(experiment, predictions, intervals=intervals, parts=direct_parts)
    if two_step:
        second = score_in_two_steps(
            experiment, predictions, intervals=intervals, parts=parts, one_lightness=one_lightness
        )
        scores = scores.followed_by(second)
    notes = [*notes, *scores.notes, *on_models(experiment, predictions)]
    if plot is not None and (on_font := _draw(experiment, predictions, plot)):
        notes.append(Note(on_font, warning=True))
    return Evaluation(experiment, predictions, replace(scores, notes=tuple(notes)))


def _draw(experiment: Experiment, predictions: Sequence[Prediction], path: Path) -> str | None:
    # Matplotlib is slow to import.
    from colormeasures._outputs.style import save
    from colormeasures.evaluation.output.overlay import overlay_table
    from colormeasures.evaluation.output.overlay_plot import draw

    return save(draw, overlay_table(experiment, predictions), [path])


def _experiment(table: Any, dataset: str | None, options: Options) -> Experiment:
    if (table is None) == (dataset is None):
        raise InputError("give either a table or a dataset")
    if isinstance(table, str) and table in datasets.DATASETS and not Path(table).is_file():
        raise InputError(
            f"{table}: there is no such file. For the built-in set, give --dataset {table} or, in "
            f"Python, dataset={table!r}"
        )
    if dataset is None:
        return read_experiment(table, options)
    unweighted = [x.strip().lower() for x in options.columns] == ["weight="]
    if (options.columns and not unweighted) or options.sheet or options.axes:
        raise InputError(
            "--columns, --sheet and --axes describe a FILE. A --dataset takes only "
            "--columns weight=, which ignores its weights"
        )
    experiment = datasets.load(dataset, options.white)
    if unweighted and experiment.weights is not None:
        note = Note("Its weights are ignored, so that every pair counts once.")
        return replace(experiment, weights=None).noting(note)
    return experiment
