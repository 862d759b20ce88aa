"""A user's table to an experiment, or to a message that names the cause. Nothing is guessed.

`sources` splits a file into cells. `finding` tries each row as the header: `header` joins it with
its neighbours, `words` recognises each name, and `kinds` matches the names with a kind of table.
If none matches, `advice` says why. Otherwise `rows` reads the data, `meaning` makes an experiment
of them, and `checks` looks at its numbers.
"""

from os import PathLike
from pathlib import Path
from typing import Any

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Experiment
from colormeasures.evaluation.reading.checks import doubts
from colormeasures.evaluation.reading.finding import find_table
from colormeasures.evaluation.reading.meaning import experiment_of
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import read_rows
from colormeasures.evaluation.reading.sources import readable


def read_experiment(table: Any, options: Options) -> Experiment:
    """From a path, a DataFrame or a dict of arrays."""
    source, name = table, "the table"
    if isinstance(table, str | PathLike):
        source, name = Path(table), str(table)
    try:
        with readable():
            columns = read_rows(find_table(source, options))
        experiment = experiment_of(columns, options)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return experiment.noting(*doubts(experiment, columns))
