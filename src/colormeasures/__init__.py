"""Measures of the disagreement between visual and computed colour differences.

Equation numbers are those of P. De Visschere, *Review of color difference measures*
(arXiv:2601.13402).
"""

from colormeasures import continuous, discrete, eigenvalue, geometric, pooling, transformed
from colormeasures._errors import InputError
from colormeasures.fitting import fit_tensor
from colormeasures.pooling import optimal_scale
from colormeasures.tensors import tensor_from_axes, tensor_from_eccentricity

__all__ = [
    "InputError",
    "continuous",
    "discrete",
    "eigenvalue",
    "fit_tensor",
    "geometric",
    "optimal_scale",
    "pooling",
    "tensor_from_axes",
    "tensor_from_eccentricity",
    "transformed",
]
