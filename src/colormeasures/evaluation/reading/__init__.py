"""A user's table to an experiment, or to a message that names the cause.

`sources` splits a file into cells. `finding` tries each row as the header: `header` joins it with
its neighbours, `words` recognises each name, and `kinds` matches the names with a kind of table.
If none matches, `advice` says why. Otherwise `sieve` picks the rows of data, `rows` reads them, and
`meaning` makes an experiment of them. `guesses` looks at what stands above the data, `rivals` at
any other reading, and `checks` at the numbers.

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
from colormeasures.evaluation.reading.meaning import experiment_of
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rivals import on_rivals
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
    return experiment.noting(
        *on_guesses(experiment, columns, options),
        *on_rivals(experiment, columns, options),
        *doubts(experiment, columns),
    )
