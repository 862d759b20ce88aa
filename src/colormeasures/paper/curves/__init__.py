"""Parameters to table. Each figure's module has ABSCISSA, EQUATIONS and `curves`."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.tables import Table

Curves = Iterator[tuple[str, str, ArrayLike, ArrayLike]]  # case, measure, abscissae, values
FOUR = "gamma_bar", "v_ab", "cv", "stress"


def table(figure: str, parameters: dict[str, Any]) -> Table:
    module = import_module(f"{__name__}.{figure}")
    rows = [
        {"case": case, "measure": measure, module.ABSCISSA: float(x), "value": float(y)}
        for case, measure, xs, ys in module.curves(**parameters)
        for x, y in zip(np.ravel(xs), np.ravel(ys), strict=True)
    ]
    about = {"figure": figure, "abscissa": module.ABSCISSA, "equations": module.EQUATIONS}
    return Table(rows, about | {"parameters": parameters})


def delta_grid(delta_max: float, delta_step: float) -> FloatArray:
    """From 0 to `delta_max`, with the round values that readers compare."""
    grid = np.append(np.arange(0, delta_max, delta_step).round(12), [0.1, 0.5, 0.9, delta_max])
    return np.unique(grid[grid <= delta_max])


def radii(tensors: FloatArray, angles: FloatArray) -> list[FloatArray]:
    """Of each ellipse, in these directions (Eq. 21)."""
    x = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    return [1 / np.sqrt(np.vecdot(x @ g, x)) for g in tensors]


def with_gaps(case: str, x: FloatArray, values: dict[str, FloatArray], *close: str) -> Curves:
    """The curves, and how far the `close` ones lie from STRESS, for a difference panel."""
    gaps = {f"{name}_gap": abs(values[name] - values["stress"]) for name in close}
    for name, y in (values | gaps).items():
        yield case, name, x, y


def ellipsoid_paths(delta: FloatArray) -> dict[str, FloatArray]:
    """Diagonal tensors along the diagonal and the edges of the (δ12, δ23) square of Eq. 79."""
    ratio = ((1 + delta) / (1 - delta))[:, None]
    powers = {"diagonal": [0, 1, 2], "delta_12=0": [0, 0, 1], "delta_23=0": [0, 1, 1]}
    return {case: (ratio**power)[:, None] * np.eye(3) for case, power in powers.items()}
