"""Colour-difference models, and what they predict of an experiment."""

from colormeasures import _moved
from colormeasures.evaluation.conversions import colour_science
from colormeasures.evaluation.models.predictors import MODELS, delta_e
from colormeasures.evaluation.whites import white_point

__all__ = ["MODELS", "colour_science", "delta_e", "white_point"]
__getattr__ = _moved.names_that_left(__name__)
