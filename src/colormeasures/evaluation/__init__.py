"""Read an experiment, let each model predict it, score the predictions, and show the scores.

The stages are `reading` (or `datasets`), `models`, `scores` and `output`, and `running` joins them.
"""

import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from colormeasures import _moved
from colormeasures.evaluation.models.metric import metric_tensor
from colormeasures.evaluation.models.predictors import MODELS, Model, delta_e
from colormeasures.evaluation.whites import White

__all__ = ["MODELS", "Results", "delta_e", "evaluate", "metric_tensor"]

_moved.install()


class Results(list[dict[str, Any]]):
    """A row for each model and measure, as `pandas.DataFrame` takes it.

    A notebook shows it as the command prints it, or as a plain list once its rows have changed.

    Attributes
    ----------
    notes : list of str
        How the table was read, any warnings, and why any value is missing.
    tests : list of dict
        The F-test of each two models.
    differences : list of dict
        With `intervals`, the difference of each two models and its paired interval.
    fits : list of dict
        With `two_step`, each fitted tensor and its residual.
    noise_floor : dict or None
        With `two_step`, a rough estimate of the d_ev that a perfect model would have: its median
        `value`, and the 5% and 95% points `low` and `high`. If there is none, `notes` say why.
    """

    notes: list[str]
    tests: list[dict[str, Any]]
    differences: list[dict[str, Any]]
    fits: list[dict[str, Any]]
    noise_floor: dict[str, float] | None
    _pairs: dict[str, NDArray[Any]] | None
    _latex: str
    _printed = ""
    _as_run: Sequence[dict[str, Any]] = ()  # the rows of which that text speaks

    @property
    def pairs(self) -> dict[str, NDArray[Any]] | None:
        """The scored pairs, as columns that `pandas.DataFrame` and `evaluate` take.

        They are `dV`, any colours in the table's own space with their white `X0`, `Y0`, `Z0`,
        those of `la`, `yb`, `weight`, `centre` and `subset` that the data have, and `dE LABEL` for
        each model. Each use gives new copies. It is None for ellipses and ellipsoids.
        """
        if self._pairs is None:
            return None
        return {name: column.copy() for name, column in self._pairs.items()}

    def to_latex(self) -> str:
        """The tables that `--format latex` prints.

        They describe the evaluation as it was run, whatever has been done to this list since.
        """
        return self._latex

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython looks for this method."""
        is_as_run = self._printed and self == self._as_run
        printer.text(self._printed.rstrip() if is_as_run else repr(self))


def evaluate(
    table: Any = None,
    models: Model | Sequence[Model] | Mapping[str, Model] = (),
    *,
    dataset: str | None = None,
    white: White | None = None,
    columns: Sequence[str] | Mapping[str, str] = (),
    sheet: str | None = None,
    axes: str | None = None,
    two_step: bool = False,
    one_lightness: bool = False,
    intervals: bool = False,
    parts: bool = False,
    plot: str | PathLike[str] | None = None,
) -> Results:
    """Score colour-difference models on an experiment, as `colormeasures evaluate` does.

    Parameters
    ----------
    table : path, DataFrame or dict of arrays
        Visual differences with their colours or with columns of ΔE; or ellipses; or ellipsoids.
    models : str, callable, or a list or dict of them
        Each as for `delta_e`, or the header of a column of ΔE. The default is "cielab",
        "ciede2000" and every column of ΔE. In a dict, the values are the models and the keys their
        labels. If its values are no models, its keys are scored, with a warning.
    dataset : str
        A built-in experiment in place of `table`, such as "combvd" or "macadam1942".
    white : str or array_like
        An illuminant such as "D65" or "D65/10", or XYZ, if the table has no white.
    columns : dict or list of str
        Our names for the table's headers, as in ``{"dV": "visual"}``, where "" ignores a column.
        For a file without a header, the names of all its columns in order.
    sheet : str
        The sheet, if a workbook has several tables.
    axes : str
        The axes of the tensors' elements, such as "a,b,L" or "x,y,Y/100".
    two_step : bool
        Also fit a tensor at each colour centre, and score the models on those.
    one_lightness : bool
        With `two_step`, fit ellipses whatever ΔL* is, as the lightness was held constant.
    intervals : bool
        Add 95% intervals as `low` and `high`, from a jackknife over the colour centres.
    parts : bool
        Add the scores of each subset and centre at its own scale factor, named by `part`.
    plot : path
        A PDF, SVG or PNG file, into which the models are drawn over the data.

    Returns
    -------
    Results
        Rows of `model`, `measure` and `value`, which is None if undefined. A table that cannot be
        used raises `InputError`, and a doubtful one gives a `UserWarning`.

    Examples
    --------
    >>> results = evaluate({"dV": [1, 1], "dE": [1, 4]})
    >>> [round(row["value"], 4) for row in results if row["measure"] == "cv"]
    [0.6]
    """
    # These load pyarrow, which `delta_e` and the reading of a Snakefile can do without.
    from colormeasures.evaluation._asked import asked_of
    from colormeasures.evaluation.output import formats, grids, rows
    from colormeasures.evaluation.reading.options import Options
    from colormeasures.evaluation.running import run

    reading: dict[str, Any] = {"white": white, "columns": columns, "sheet": sheet, "axes": axes}
    asked = asked_of(models, table, **reading)
    with asked.explained():
        evaluation = run(
            table,
            dataset,
            asked.models,
            Options.of(asked.models, **reading),
            two_step=two_step,
            one_lightness=one_lightness,
            intervals=intervals,
            parts=parts,
            labels=asked.labels,
            notes=asked.notes,
            plot=None if plot is None else Path(plot),
        )
    scores = evaluation.scores
    remarks = grids.remarks(scores)
    for note in remarks:
        if note.warning:
            warnings.warn(note.text, stacklevel=2)
    results = Results(rows.results(scores))
    results.notes = [str(note) for note in remarks]
    results.tests = rows.tests(scores)
    results.differences = rows.differences(scores)
    results.fits = rows.fits(scores.first_step)
    results.noise_floor = rows.noise_floor(scores.first_step)
    results._pairs = rows.pairs(evaluation.experiment, evaluation.predictions)
    results._latex = formats.as_latex(scores)
    results._printed, results._as_run = formats.as_text(scores), rows.results(scores)
    return results
