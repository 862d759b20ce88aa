"""Scores and their data as plain values, for JSON, CSV and DataFrames."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures._outputs.tables import Row
from colormeasures.evaluation.experiment import ColourPairs, Experiment, Tensors
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.records import FirstStep, Scores
from colormeasures.evaluation.spaces import SPACES

# By frame, the headers of a centre and the letters of the axes, as `evaluate` reads them.
FITTED_HEADERS = {"xy": (("x", "y", "Y"), "xy"), "cielab": (("L*", "a*", "b*"), "Lab")}


def results(scores: Scores) -> list[Row]:
    """The whole set, then any parts. Only the options that were asked for add columns."""
    rows, parts = [], scores.parts
    for score in scores.whole + parts:
        row: Row = {"model": score.model, "measure": score.measure, "value": score.value}
        if scores.differences is not None:
            row |= {"low": score.low, "high": score.high}
        if parts:
            row["part"] = score.point
        rows.append(row)
    return rows


def tests(scores: Scores) -> list[Row]:
    return [asdict(test) for test in scores.tests]


def differences(scores: Scores) -> list[Row]:
    return [asdict(contrast) for contrast in scores.differences or ()]


def noise_floor(first_step: FirstStep | None) -> Row | None:
    if first_step is None or first_step.noise_floor is None:
        return None
    return asdict(first_step.noise_floor)


def fits(first_step: FirstStep | None) -> list[Row]:
    """The fitted tensors, as a table that `evaluate` can read back."""
    if first_step is None:
        return []
    tensors, rows = first_step.tensors, []
    centre, axes = FITTED_HEADERS[tensors.frame]
    for k, fit in enumerate(first_step.fits):
        row: Row = dict(zip(centre, tensors.colours[k].tolist()))
        for i, j in combinations_with_replacement(range(len(axes)), 2):
            row[f"g{axes[i]}{axes[j]}"] = float(tensors.observed[k, i, j])
        row |= dict(zip(("X0", "Y0", "Z0"), tensors.conditions.white[k].tolist()))
        row |= {name: float(x[k]) for name, x in tensors.conditions.viewing.items()}
        if tensors.weights is not None:
            row["weight"] = float(tensors.weights[k])
        rows.append(row | asdict(fit))
    return rows


def pairs(
    experiment: Experiment, predictions: Sequence[Prediction]
) -> dict[str, NDArray[Any]] | None:
    """The columns of a table that `evaluate` can read back. The numbers are not copied."""
    if isinstance(experiment, Tensors):
        return None
    columns: dict[str, NDArray[Any]] = {"dV": experiment.observed}
    if isinstance(experiment, ColourPairs):
        names = [x.name.removesuffix("*") for x in SPACES[experiment.space].coordinates]
        columns.update(zip([f"{x}1" for x in names], experiment.first.T))
        columns.update(zip([f"{x}2" for x in names], experiment.second.T))
        columns.update(zip(("X0", "Y0", "Z0"), experiment.conditions.white.T))
        columns.update(experiment.conditions.viewing)
    if experiment.weights is not None:
        columns["weight"] = experiment.weights
    for name, groups in ("centre", experiment.centres), ("subset", experiment.subsets):
        if groups is not None:
            columns[name] = np.array(groups.labels, object)[groups.codes]
    return columns | {f"dE {x.label}": x.values for x in predictions}
