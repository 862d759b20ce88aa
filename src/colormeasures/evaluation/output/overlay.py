"""Each model laid over the experiment at its one optimal scale factor, as a table to plot."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from colormeasures import discrete, eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.conversions import colour_science, xyz_to_uv, xyz_to_xy
from colormeasures.evaluation.experiment import (
    ColourPairs,
    Differences,
    Experiment,
    IntArray,
    Tensors,
)
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.spaces import FRAMES, Frame
from colormeasures.evaluation.whites import OBSERVERS

MAX_PAIRS, MAX_ELLIPSES = 3000, 300  # more would only be ink
OURS = "observed", "spectrum"  # cases that a model's label must not be taken for
DIAGRAMS = {"xyY": xyz_to_xy, "uvY": xyz_to_uv}  # the spaces that show the spectrum locus


def overlay_table(experiment: Experiment, predictions: Sequence[Prediction]) -> Table:
    predictions = [
        replace(x, label=f"model {x.label}") if x.label in OURS else x for x in predictions
    ]
    if isinstance(experiment, Tensors):
        table = _of_tensors(experiment, predictions)
    else:
        table = _of_pairs(experiment, predictions)
    about = {
        "abscissa": "point",
        "kind": experiment.kind,
        "count": len(experiment.rows),
        "titles": {x.label: x.title for x in predictions},
    }
    return Table(table.rows, about | table.metadata)


def _evenly(count: int, most: int) -> IntArray:
    return np.linspace(0, count - 1, min(count, most)).astype(np.intp)


def _rows(case: str, **columns: FloatArray) -> Iterator[Row]:
    for measure, values in columns.items():
        for point, value in enumerate(values.tolist()):
            yield {"case": case, "measure": measure, "point": point, "value": value}


def _of_pairs(pairs: Differences | ColourPairs, predictions: Sequence[Prediction]) -> Table:
    v, weights = pairs.observed, pairs.weights
    shown = _evenly(len(v), MAX_PAIRS)
    rows: list[Row] = []
    scores = {}
    for prediction in predictions:
        label, e = prediction.label, prediction.values
        if np.average(e * v, weights=weights) == 0:
            raise InputError(f"{label} cannot be plotted: no scale factor matches it to ΔV")
        scale = pooling.optimal_scale(discrete.stress, e, v, weights=weights)
        scores[label] = float(discrete.stress(e, v, weights=weights))
        rows += _rows(label, delta_e=scale * e[shown], delta_v=v[shown])
    space = pairs.space if isinstance(pairs, ColourPairs) else ""
    return Table(rows, {"space": space, "scores": scores})


def _of_tensors(tensors: Tensors, predictions: Sequence[Prediction]) -> Table:
    frame, shown = FRAMES[tensors.frame], _evenly(len(tensors.rows), MAX_ELLIPSES)
    x, y = tensors.colours[shown][:, frame.chromatic].T
    observed = _ellipses(tensors.observed[shown], frame)
    rows = list(_rows("observed", x=x, y=y, **observed))
    scores = {}
    for prediction in predictions:
        g_ref = prediction.values
        pooled = pooling.pool(eigenvalue.d_ev, tensors.observed, g_ref, weights=tensors.weights)
        scores[prediction.label] = pooled.value
        rows += _rows(prediction.label, **_ellipses(g_ref[shown] / pooled.scale, frame))
    if frame.space in DIAGRAMS:
        spectrum = colour_science().MSDS_CMFS[OBSERVERS["2"]].values[20:341:2]  # 380 to 700 nm
        x, y = DIAGRAMS[frame.space](spectrum).T
        rows += _rows("spectrum", x=x, y=y)
    magnification = _magnification(observed["a"], frame)
    return Table(rows, {"space": tensors.frame, "scores": scores, "magnification": magnification})


def _ellipses(g: FloatArray, frame: Frame) -> dict[str, FloatArray]:
    """Semi-axes and angles; for ellipsoids, those of the sections at constant lightness."""
    if g.shape[-1] == 3:
        g = g[:, frame.chromatic][:, :, frame.chromatic]
    eigenvalues, vectors = np.linalg.eigh(g)
    least, most = eigenvalues.T
    angle = np.degrees(np.arctan2(vectors[:, 1, 0], vectors[:, 0, 0])) % 180
    angle[most < least * (1 + 1e-6)] = 0  # that of a circle would be noise
    return {"a": least**-0.5, "b": most**-0.5, "angle": angle}


def _magnification(semi_axes: FloatArray, frame: Frame) -> float:
    """A round factor that makes the ellipses legible, since the file's unit is unknown."""
    legible = 0.03 if frame.space in DIAGRAMS else 4
    crowding = max(len(semi_axes) / 25, 1) ** 0.5
    wanted = legible / np.median(semi_axes) / crowding
    steps = 10 ** np.floor(np.log10(wanted)) * np.array([1, 2, 5, 10])
    return float(steps[abs(np.log(steps / wanted)).argmin()])
