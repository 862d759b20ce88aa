"""The models that `evaluate` is given: one, a list, or a dict.

A dict's values are the models, and its keys their labels. But earlier releases read the keys.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.models.predictions import ready_columns
from colormeasures.evaluation.models.predictors import Model, check_name
from colormeasures.evaluation.reading import columns_of_differences
from colormeasures.evaluation.reading.options import Options


@dataclass(frozen=True)
class Asked:
    models: list[Model]
    labels: list[str] = field(default_factory=list)
    doubt: str | None = None  # if they are the keys of a dict

    @property
    def notes(self) -> list[Note]:
        if self.doubt is None:
            return []
        return [Note(f"{self.doubt}. A list of models ends this warning.", warning=True)]

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Someone who meant the values could not tell why a key is refused."""
        try:
            yield
        except InputError as error:
            if self.doubt is not None:
                error.args = (f"{error}. Note that {self.doubt}",)
            raise


def asked_of(models: Any, table: Any, **options: Any) -> Asked:
    if isinstance(models, str) or callable(models):
        return Asked([models])
    if not isinstance(models, Mapping):
        return Asked(list(models))
    keys, values = list(models), list(models.values())
    if not any(map(callable, values)):
        why = next(filter(None, map(_fault, values)), None)
        if why := why or _on_keys(keys, table, Options.of(keys, **options)):
            doubt = f"the dict's keys were taken as the models, and its values not used, as {why}"
            return Asked(keys, doubt=doubt)
    return Asked(values, list(map(str, keys)))


def _fault(model: Any) -> str | None:
    """Why it is no formula."""
    if not isinstance(model, str):
        return None if callable(model) else f"{model!r} is neither a name nor a function"
    try:
        check_name(model)
    except InputError as error:
        return str(error)
    return None


def _on_keys(keys: list[Any], table: Any, options: Options) -> str | None:
    """A formula's bare name may well be a label. With parameters, or as a column, it hardly is."""
    telling = [key for key in keys if str(key).lower().strip() not in FORMULAS]
    if not telling:
        return None
    columns: Collection[str] = ()
    if table is not None and not isinstance(table, Iterator):  # a stream can be read only once
        with suppress(InputError):  # which the reading itself will report
            columns = columns_of_differences(table, options)
    if any(_fault(key) and not ready_columns(str(key), columns) for key in keys):
        return None
    return f"the key {telling[0]!r} is itself a model"
