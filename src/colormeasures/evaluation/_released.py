"""Functions of earlier releases whose arguments or results now have types of their own.

`colormeasures._moved` offers them under their old modules. Nothing else imports this one.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.markup import Grid
from colormeasures._outputs.tables import Table
from colormeasures.evaluation.conversions import xyz_to_lab, xyz_to_uv, xyz_to_xy
from colormeasures.evaluation.experiment import Experiment
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.models.predictions import Prediction, predict
from colormeasures.evaluation.models.predictors import Model
from colormeasures.evaluation.output import formats, grids, rows
from colormeasures.evaluation.output.overlay import overlay_table
from colormeasures.evaluation.output.stored import from_table, to_table
from colormeasures.evaluation.reading import read_experiment
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.scores.records import Scores
from colormeasures.evaluation.scores.scoring import score_models

Result = TypeVar("Result")


def from_file(path: Any, *options: Any, **named: Any) -> Experiment:
    return read_experiment(path, Options.of(*options, **named))


class _Predicted(dict[str, FloatArray]):
    """Values by label, which remember the titles of their models."""

    titles: dict[str, str]


def predictions(data: Experiment, models: Sequence[Model]) -> dict[str, FloatArray]:
    """Each model's ΔE or tensors, by its label."""
    found = predict(data, models)
    predicted = _Predicted({x.label: x.values for x in found})
    predicted.titles = {x.label: x.title for x in found}
    return predicted


def _titled(predicted: Mapping[str, FloatArray]) -> list[Prediction]:
    titles = getattr(predicted, "titles", {name: x.title for name, x in FORMULAS.items()})
    return [Prediction(label, titles.get(label, label), x) for label, x in predicted.items()]


def score(
    data: Experiment, predicted: dict[str, FloatArray], intervals: bool = False, parts: bool = False
) -> Table:
    """Rows by model (`case`), measure and colour point; the point is null for the whole set."""
    return to_table(score_models(data, _titled(predicted), intervals=intervals, parts=parts))


def overlay(data: Experiment, predicted: dict[str, FloatArray]) -> Table:
    return overlay_table(data, _titled(predicted))


def _of_table(function: Callable[[Scores], Result]) -> Callable[[Table], Result]:
    return lambda scores: function(from_table(scores))


def as_markdown(scores: Table) -> str:
    return formats.as_markdown(from_table(scores), scores.metadata["title"])


def grid(scores: Table, ranked: bool = False) -> Grid:
    make = grids.rank_grid if ranked else grids.value_grid
    return make(from_table(scores))


def notes(scores: Table) -> list[str]:
    return [str(note) for note in grids.remarks(from_table(scores))]


def published(scores: Table) -> Table:
    shown = to_table(grids.in_print(from_table(scores)))
    return Table(shown.rows, scores.metadata | shown.metadata)


def chromaticity(xyz: FloatArray, space: str = "xy") -> FloatArray:
    return xyz_to_uv(xyz) if space == "uv" else xyz_to_xy(xyz)


FORMATS = {name: _of_table(function) for name, function in formats.FORMATS.items()}
as_text, as_json, as_csv, as_latex = (FORMATS[x] for x in ("text", "json", "csv", "latex"))
results, test_grid = _of_table(rows.results), _of_table(grids.test_grid)
leading_grid, KEY = _of_table(grids.summary_grid), [grids.KEY.text]
fit_table, to_lab = overlay, xyz_to_lab
