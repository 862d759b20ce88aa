"""The experiments on which the checks are run, and the models' predictions of them."""

from functools import cache

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import ColourPairs, Tensors
from colormeasures.evaluation.models.predictions import predict, tensors_of
from colormeasures.evaluation.models.predictors import predictor_of
from colormeasures.evaluation.scores.two_step import first_step

# Listed here, so that a new built-in model cannot change a verdict.
MODELS = (
    "xy",
    "cielab",
    "cieluv",
    "cie94",
    "cmc",
    "ciede2000",
    "cam16-ucs",
    "fmc1",
    "oklab",
    "cam02-ucs",
    "din99",
)
FITTED = "fmc1"  # the one model that was fitted to MacAdam's ellipses
WHITE, LUMINANCE = "C", 48  # our assumptions, whatever the workflow's config says
Compared = tuple[FloatArray, FloatArray]  # the arguments of a measure


def title(model: str) -> str:
    return predictor_of(model).title


def slopes() -> list[list[float]]:
    """The different slopes dy/dx at each colour of his Table III."""
    return datasets.macadam_slopes()


def _against(experiment: Tensors, model: str) -> Compared:
    return experiment.observed, tensors_of(experiment, predictor_of(model))


@cache
def tensors(model: str, white: str = WHITE) -> Compared:
    """MacAdam's observed g and the model's g_ref, in xy."""
    return _against(datasets.macadam1942(white, LUMINANCE), model)


def tensors_in_uv(model: str, white: str = WHITE) -> Compared:
    """The same in u′v′, where (u′, v′) = (4x, 9y) / (12y − 2x + 3)."""
    x, y, _ = datasets.macadam1942().colours.T
    jacobian = np.array([[48 * y + 12, -48 * x], [18 * y, 27 - 18 * x]]) / (12 * y - 2 * x + 3) ** 2
    to_xy = np.linalg.inv(np.moveaxis(jacobian, -1, 0))
    g, g_ref = tensors(model, white)
    return to_xy.mT @ g @ to_xy, to_xy.mT @ g_ref @ to_xy


def luo_rigg(model: str) -> Compared:
    """Luo and Rigg's g and the model's g_ref, in xy."""
    ellipses = datasets.load("luo-rigg")
    assert isinstance(ellipses, Tensors)
    return _against(ellipses, model)


@cache
def _matches() -> tuple[ColourPairs, Tensors]:
    pairs = datasets.load("macadam1942-raw", WHITE)
    assert isinstance(pairs, ColourPairs)
    return pairs, first_step(pairs).tensors


def matches(model: str) -> Compared:
    """The model's ΔE and the ΔV of MacAdam's matches."""
    pairs, _ = _matches()
    [prediction] = predict(pairs, [model])
    return prediction.values, pairs.observed


def fitted_to_matches(model: str) -> Compared:
    """The g that we fit to those matches, and the model's g_ref."""
    _, ellipses = _matches()
    return _against(ellipses, model)
