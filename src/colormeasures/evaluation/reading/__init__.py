"""A user's table to an experiment, or to a message that names the cause."""

from os import PathLike
from pathlib import Path
from typing import Any

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Experiment
from colormeasures.evaluation.reading.meaning import interpreted
from colormeasures.evaluation.reading.options import Options


def read_experiment(table: Any, options: Options) -> Experiment:
    """From a path, a DataFrame or a dict of arrays."""
    source, name = table, "the table"
    if isinstance(table, str | PathLike):
        source, name = Path(table), str(table)
    try:
        return interpreted(source, options)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
