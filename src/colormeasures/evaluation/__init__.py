"""Colour-difference models, their metric tensors, and their scores on an experiment."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from colormeasures.evaluation.colours import White
from colormeasures.evaluation.metric import metric_tensor
from colormeasures.evaluation.models import MODELS, Model, delta_e

__all__ = ["MODELS", "Results", "delta_e", "evaluate", "metric_tensor"]


class Results(list[dict[str, Any]]):
    """A row for each model and measure, as `pandas.DataFrame` takes it."""

    notes: list[str]  # how the table was read, and why any value is missing
    tests: list[dict[str, Any]]  # the F-tests
    differences: list[dict[str, Any]]  # between two models, with `intervals`
    fits: list[dict[str, Any]]  # the fitted tensors, with `two_step`


def evaluate(
    table: Any = None,
    models: Model | Sequence[Model] = (),
    *,
    dataset: str | None = None,
    white: White | None = None,
    columns: Sequence[str] | Mapping[str, str] = (),
    sheet: str | None = None,
    axes: str | None = None,
    two_step: bool = False,
    intervals: bool = False,
    parts: bool = False,
) -> Results:
    """Score `models` on a path, a DataFrame or a dict of arrays, as the command does.

    >>> results = evaluate({"dV": [1, 1], "dE": [1, 4]})
    >>> [round(row["value"], 4) for row in results if row["measure"] == "cv"]
    [0.6]
    """
    from colormeasures.evaluation import formats, running  # these load pyarrow

    models = [models] if isinstance(models, str) or callable(models) else list(models)
    columns = columns.split(",") if isinstance(columns, str) else columns
    data = running.load(table, dataset, models, white, columns, sheet, axes)
    scores, _ = running.both_steps(data, models, two_step, intervals, parts)
    results = Results(formats.results(scores))
    results.notes, results.tests = formats.notes(scores), scores.metadata["tests"]
    results.differences, results.fits = (
        scores.metadata.get(x, []) for x in ("differences", "fits")
    )
    for note in (x for x in results.notes if x.startswith("Warning: ")):
        warnings.warn(note.removeprefix("Warning: "), stacklevel=2)
    return results
