"""What each model says of an experiment: its ΔE, or its tensors."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, Tensors
from colormeasures.evaluation.models import metric
from colormeasures.evaluation.models.formulas import FORMULAS, Stimuli
from colormeasures.evaluation.models.predictors import (
    Model,
    Predictor,
    check_name,
    file_of,
    predictor_of,
    settings_of,
)

DEFAULT_MODELS = "cielab", "ciede2000"
BLOCK = 20_000  # pairs at a time, as the formulas make dozens of temporaries
OWN = " (column)"  # ends the label of a column that bears a model's name


class NeedsColoursError(InputError):
    """A formula was asked for, of a table that has only differences."""


@dataclass(frozen=True)
class Prediction:
    label: str
    title: str
    values: FloatArray  # a ΔE or a tensor for each row
    predictor: Predictor | None = None  # a column of ΔE has none


@dataclass(frozen=True)
class ReadyColumn:
    """A column of ΔE that is asked for as a model."""

    label: str
    column: str
    power: float

    @property
    def title(self) -> str:
        return self.label


def asked_for(model: str, ready: Collection[str], has_colours: bool) -> list[str | ReadyColumn]:
    """What a name means on a table: a formula, columns of ΔE, or both. It runs no user's code."""
    found: list[str | ReadyColumn] = []
    is_file = file_of(model) and model not in ready  # `results.pairs` has columns dE my.py:f
    is_formula = is_file or model.partition(":")[0].lower().strip() in FORMULAS
    if has_colours and is_formula:
        check_name(model)
        found.append(model)
    found += ready_columns(model, ready)
    if not found and f"dE {model}" in ready:  # as `results.pairs` heads it
        found.append(ReadyColumn(model, f"dE {model}", power=1))
    if not found:
        choices = [*FORMULAS, *ready] if has_colours else ready
        message = f"model {model!r} is not one that this table allows: {', '.join(choices)}"
        if is_formula:
            raise NeedsColoursError(f"{message}. It needs colours")
        raise InputError(message)
    return found


def ready_columns(model: str, ready: Collection[str]) -> list[ReadyColumn]:
    name, colon, settings = model, "", ""
    if ":power=" in model.lower() and model not in ready:
        name, colon, settings = model.rpartition(":")
    columns = [x for x in ready if name in (x, x.removesuffix(OWN))]
    if not columns:
        columns = [x for x in ready if name.lower() in (x.lower(), x.removesuffix(OWN).lower())]
    return [
        ReadyColumn(x + colon + settings, x, settings_of(model, settings, ()).get("power", 1))
        for x in columns
    ]


def _meant(
    model: Model, ready: Collection[str], has_colours: bool
) -> list[Predictor | ReadyColumn]:
    if isinstance(model, str):
        asked = asked_for(model, ready, has_colours)
        return [predictor_of(x) if isinstance(x, str) else x for x in asked]
    if not callable(model):
        raise InputError(f"model {model!r} is neither a name nor a function")
    if not has_colours:
        raise InputError("a function needs colours, and this table has only differences")
    return [predictor_of(model)]


def _labelled(model: Predictor | ReadyColumn, label: str) -> Predictor | ReadyColumn:
    if isinstance(model, Predictor):
        return replace(model, label=label, title=label)
    return replace(model, label=label)


def _resolved(
    models: Sequence[Model],
    labels: Sequence[str | None],
    ready: Collection[str],
    has_colours: bool,
) -> list[Predictor | ReadyColumn]:
    """Each once, in the order in which they were asked for."""
    meant = [_meant(model, ready, has_colours) for model in models]
    for found, label in zip(meant, labels):
        if label is not None:
            found[0] = _labelled(found[0], label)
    named = [x for model, found in zip(models, meant) if not callable(model) for x in found]
    for model, label in zip(models, labels):
        if not callable(model) and sum(label in (x.label, x.title) for x in named) > 1:
            raise InputError(f"two models would be shown as {label!r}: choose another label")
    for model, found in zip(models, meant):
        if callable(model):
            found[0] = _told_apart(found[0], named)
            named.append(found[0])
    return list({x.label: x for found in meant for x in found}.values())


def _told_apart(
    function: Predictor | ReadyColumn, others: Sequence[Predictor | ReadyColumn]
) -> Predictor:
    """It may have the name of another function, or of one of ours in results or in print."""
    assert isinstance(function, Predictor)
    label = function.label
    while label in [x.label for x in others]:
        label += "′"
    title = label
    while title in [x.title for x in others]:
        title += "′"
    return replace(function, label=label, title=title)


def predict(
    experiment: Experiment, models: Sequence[Model], labels: Sequence[str | None] = ()
) -> list[Prediction]:
    """With no models, those of `DEFAULT_MODELS` that apply and every column of ΔE."""
    has_colours = not isinstance(experiment, Differences)
    ready = {} if isinstance(experiment, Tensors) else experiment.ready
    if not models:
        models = [*DEFAULT_MODELS, *ready] if has_colours else list(ready)
    resolved = _resolved(models, labels, ready, has_colours)
    predictors = [x for x in resolved if isinstance(x, Predictor)]
    values = {}
    if isinstance(experiment, ColourPairs):
        values = _differences(experiment, predictors)
    elif isinstance(experiment, Tensors):
        values = {x.label: tensors_of(experiment, x) for x in predictors}
    predictions = []
    for x in resolved:
        if isinstance(x, Predictor):
            predictions.append(Prediction(x.label, x.title, values[x.label], x))
        else:
            predictions.append(Prediction(x.label, x.title, ready[x.column] ** x.power))
    return predictions


def tensors_of(experiment: Tensors, model: Predictor) -> FloatArray:
    seen = experiment.conditions
    try:
        g = metric.tensors(model, experiment.colours, experiment.frame, seen.white, seen.viewing)
    except metric.NoTensorError as error:
        row = experiment.rows[error.index[0]]
        raise InputError(f"row {row}: {model.label} has no tensor, as {error.reason}") from None
    return g if experiment.stretch is None else g * experiment.stretch


def stimuli_of(pairs: ColourPairs) -> Stimuli:
    return Stimuli((pairs.first, pairs.second), pairs.space, pairs.conditions.white)


def _differences(pairs: ColourPairs, models: Sequence[Predictor]) -> dict[str, FloatArray]:
    found = {model.label: np.empty(len(pairs.rows)) for model in models}
    for start in range(0, len(pairs.rows), BLOCK):
        rows = slice(start, start + BLOCK)
        block = pairs.select(rows)
        stimuli = stimuli_of(block)
        for model in models:
            e = model.distance(stimuli, block.conditions.viewing)
            defined = np.isfinite(e) & (e >= 0)
            if not defined.all():
                row = block.rows[defined.argmin()]
                raise InputError(f"row {row}: {model.label} is undefined for this pair")
            found[model.label][rows] = e
    return found
