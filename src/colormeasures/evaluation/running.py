"""One evaluation, from a table or a named data set to its scores."""

from collections.abc import Mapping, Sequence
from typing import Any

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.tables import Table
from colormeasures.evaluation import datasets, predicting, published, two_step
from colormeasures.evaluation.colours import White, typed_white
from colormeasures.evaluation.datasets import Dataset
from colormeasures.evaluation.models import Choice, Model
from colormeasures.evaluation.scoring import score


def load(
    table: Any,
    dataset: str | None,
    models: Sequence[Model],
    white: White | None,
    columns: Sequence[str] | Mapping[str, str],
    sheet: str | None,
    axes: str | None,
) -> Dataset:
    if (table is None) == (dataset is None):
        raise InputError("give either a table or a dataset")
    white = typed_white(white) if isinstance(white, str) else white
    if dataset is None:
        return datasets.from_file(
            table, [x for x in models if isinstance(x, str)], white, columns, sheet, axes
        )
    if columns or sheet or axes:
        raise InputError("--columns, --sheet and --axes describe a FILE, not --dataset")
    return published.load(dataset, white)


def second_step(
    data: Dataset, chosen: predicting.Chosen, intervals: bool, parts: bool = False
) -> Table:
    """The scores of the models' tensors against those fitted to the pairs."""
    fitted, fits = two_step.fitted(data)
    predicted: dict[str, FloatArray] = {}
    for label, choice in chosen.items():
        try:
            if not isinstance(choice, Choice):
                raise InputError("a column of ΔE has no tensor")
            predicted[label] = predicting.tensors(fitted, choice)
        except ValueError as error:
            if error.__cause__:  # a fault in the user's own formula
                raise
            fitted.notes.append(f"{label} is left out of the two-step scores: {error}.")
    scores = score(fitted, predicted, intervals, parts)
    scores.metadata["fits"] = fits
    return scores


def both_steps(
    data: Dataset,
    models: Sequence[Model],
    in_two_steps: bool,
    intervals: bool,
    parts: bool,
) -> tuple[Table, dict[str, FloatArray]]:
    """The scores, and the direct predictions for a plot."""
    chosen = predicting.chosen(data, models)
    predicted = predicting.predicted(data, chosen)
    has_parts = data.subsets is not None or data.centres is not None
    scores = score(data, predicted, intervals, parts and (has_parts or not in_two_steps))
    if in_two_steps:
        second = second_step(data, chosen, intervals, parts)
        scores.rows += second.rows
        for key in "notes", "tests", "differences", "fits":
            if key in second.metadata:
                scores.metadata[key] = scores.metadata.get(key, []) + second.metadata[key]
    return scores, predicted
