"""MacAdam's data and the models' tensors for it: all that the checks take from `evaluation`."""

from functools import cache

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation import datasets
from colormeasures.evaluation.models.metric import metric_tensor
from colormeasures.evaluation.models.predictors import MODELS

FITTED = "fmc1"  # the one model that was fitted to these ellipses
WHITE, LUMINANCE = "C", 48  # our assumptions, whatever the workflow's config says


def models() -> list[str]:
    return list(MODELS)


def slopes() -> list[list[float]]:
    """The different slopes dy/dx at each colour of his Table III."""
    return datasets.macadam_slopes()


@cache
def _ellipses() -> tuple[FloatArray, FloatArray]:
    """The 25 centres in xyY, and the observed tensors in xy."""
    data = datasets.macadam1942(WHITE, LUMINANCE)
    return data.colours, data.observed


@cache
def tensors(model: str) -> tuple[FloatArray, FloatArray]:
    """The observed g and the model's g_ref, in xy."""
    centres, g = _ellipses()
    return g, metric_tensor(model, centres, space="xy", white=WHITE)


def tensors_in_uv(model: str) -> tuple[FloatArray, FloatArray]:
    """The same in u′v′, where (u′, v′) = (4x, 9y) / (12y − 2x + 3)."""
    centres, _ = _ellipses()
    x, y, _ = centres.T
    jacobian = np.array([[48 * y + 12, -48 * x], [18 * y, 27 - 18 * x]]) / (12 * y - 2 * x + 3) ** 2
    to_xy = np.linalg.inv(np.moveaxis(jacobian, -1, 0))
    g, g_ref = tensors(model)
    return to_xy.mT @ g @ to_xy, to_xy.mT @ g_ref @ to_xy
