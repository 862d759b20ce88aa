"""A user's table to an experiment, or to a message that names the cause.

| Job | Modules |
| --- | --- |
| What the user says | `options` |
| A source to rows of cells | `sources` picks one of the next three, and each gives a `sheet` |
| - text | `text` finds the encoding and separator, and `splitting` the cells |
| - workbooks | `workbooks`, after a `survey` of the `xlsx` or `ods`, and of its `extents` |
| - parquet, DataFrames, dicts | `typed` |
| Finding the header | `finding` tries each row, and `header` joins it with its neighbours |
| Naming the columns | `words` recognises a name, and `naming` lets the options overrule it |
| The kind of table | `kinds` matches the names with one. If none fits, `advice` says why |
| The data | `sieve` and `comments` pick the rows, `cells` converts, `rows` gathers |
| The experiment | `meaning`, with `shapes` for tensors and `illumination` for whites |
| Warnings on the header | `guesses`, with `mentions` for whites and `roles` for the sample |
| Other warnings | `rivals` on a second reading, and `checks` on the numbers |

A white is applied in `illumination`. One that `guesses` finds through `mentions` is only warned of.

Some things are guessed, and the notes say how: the encoding, the separator and the decimal mark;
which rows are titles, comments or footnotes; R's row names; the standard, between two colours
without a role; the space, between two that the table gives; and a missing white or luminance. The
meaning of a header that we do not know is never guessed.
"""

from os import PathLike
from pathlib import Path
from typing import Any

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Experiment
from colormeasures.evaluation.reading.checks import doubts
from colormeasures.evaluation.reading.finding import find_table
from colormeasures.evaluation.reading.guesses import on_guesses
from colormeasures.evaluation.reading.meaning import experiment_of, ready_labels
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rivals import on_rivals
from colormeasures.evaluation.reading.rows import read_rows
from colormeasures.evaluation.reading.sources import readable


def read_experiment(table: Any, options: Options) -> Experiment:
    """From a path, a DataFrame or a dict of arrays."""
    source = _source(table)
    name = str(table) if isinstance(source, Path) else "the table"
    try:
        with readable():
            columns = read_rows(find_table(source, options))
        experiment = experiment_of(columns, options)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return experiment.noting(
        *on_guesses(experiment, columns, options),
        *on_rivals(experiment, columns, options),
        *doubts(experiment, columns),
    )


def columns_of_differences(table: Any, options: Options) -> list[str]:
    """Their labels, from the header alone."""
    with readable():
        return list(ready_labels(find_table(_source(table), options).layout))


def _source(table: Any) -> Any:
    return Path(table) if isinstance(table, str | PathLike) else table
