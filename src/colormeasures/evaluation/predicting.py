"""What each model says of a data set: its ΔE, or its tensors."""

from collections.abc import Collection, Sequence

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation import metric
from colormeasures.evaluation.datasets import Dataset
from colormeasures.evaluation.formulas import ColourPairs
from colormeasures.evaluation.models import MODELS, Choice, Model, choose, file_of, settings_of

DEFAULT_MODELS = "cielab", "ciede2000"
BLOCK = 20_000  # pairs at a time, as the formulas make dozens of temporaries
OWN = " (column)"  # ends the label of a column that bears a model's name
Chosen = dict[str, Choice | FloatArray]  # by label: a formula, or the ΔE of a column


def meant(
    model: str, ready: Collection[str], has_colours: bool
) -> list[tuple[str, str, float] | str]:
    """What a name asks for: a formula, and each column as its label, its header and a power."""
    name, _, text = model.rpartition(":") if ":power=" in model.lower() else (model, "", "")
    same = [x for x in ready if name in (x, x.removesuffix(OWN))]
    same = same or [x for x in ready if name.lower() in (x.lower(), x.removesuffix(OWN).lower())]
    found: list[tuple[str, str, float] | str] = [
        (x + f":{text}" * bool(text), x, settings_of(model, text, {}).get("power", 1)) for x in same
    ]
    if has_colours and (file_of(model) or model.partition(":")[0].lower().strip() in MODELS):
        found.insert(0, model)
    if not found:
        choices = ", ".join([*(MODELS if has_colours else ()), *ready])
        raise InputError(f"model {model!r} is not one that this table allows: {choices}")
    return found


def chosen(data: Dataset, models: Sequence[Model]) -> Chosen:
    found: Chosen = {}
    for model in models or [*(DEFAULT_MODELS if data.colours else ()), *data.ready]:
        if callable(model) and not data.colours:
            raise InputError("a function needs colours, and this table has only differences")
        for x in (
            meant(model, data.ready, bool(data.colours)) if isinstance(model, str) else [model]
        ):
            if isinstance(x, tuple):
                found[x[0]] = data.ready[x[1]] ** x[2]
                continue
            label = (choice := choose(x)).label
            while callable(x) and label in found:  # two functions may have one name
                label += "′"
            found[label], data.titles[label] = choice, choice.title if isinstance(x, str) else label
    return found


def predictions(data: Dataset, models: Sequence[Model]) -> dict[str, FloatArray]:
    return predicted(data, chosen(data, models))


def predicted(data: Dataset, found: Chosen) -> dict[str, FloatArray]:
    formulas = {label: x for label, x in found.items() if isinstance(x, Choice)}
    if data.kind == "pairs":
        computed = _differences(data, formulas)
    else:
        computed = {label: tensors(data, choice) for label, choice in formulas.items()}
    return {label: computed[label] if isinstance(x, Choice) else x for label, x in found.items()}


def tensors(data: Dataset, model: Choice) -> FloatArray:
    try:
        g = metric.tensors(model, data.colours[0], data.space, data.whites, data.viewing)
    except metric.NoTensorError as error:
        row = data.rows[error.index[0]]
        raise InputError(f"row {row}: {model.label} has no tensor, as {error.reason}") from None
    return g if data.stretch is None else g * data.stretch


def _differences(data: Dataset, formulas: dict[str, Choice]) -> dict[str, FloatArray]:
    found = {label: np.empty(len(data.rows)) for label in formulas}
    for start in range(0, len(data.rows), BLOCK):
        block = data.select(rows := slice(start, start + BLOCK))
        pairs = ColourPairs((block.colours[0], block.colours[1]), data.space, block.whites)
        for label, choice in formulas.items():
            found[label][rows] = e = choice.distance(pairs, block.viewing)
            if not (defined := np.isfinite(e) & (e >= 0)).all():
                raise InputError(
                    f"row {block.rows[defined.argmin()]}: {label} is undefined for this pair"
                )
    return found
