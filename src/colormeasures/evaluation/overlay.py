"""Each model laid over the experiment at its one optimal scale factor, as a table to plot."""

from collections.abc import Iterator

import numpy as np

from colormeasures import discrete, eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.colours import chromaticity, colour_science
from colormeasures.evaluation.datasets import Dataset

MAX_PAIRS, MAX_ELLIPSES = 3000, 300  # more would only be ink


def _rows(case: str, **columns: FloatArray) -> Iterator[Row]:
    for measure, values in columns.items():
        for point, value in enumerate(values.tolist()):
            yield {"case": case, "measure": measure, "point": point, "value": value}


def _ellipses(g: FloatArray, axes: slice) -> dict[str, FloatArray]:
    """Of the sections at constant lightness, for ellipsoids."""
    eigenvalues, vectors = np.linalg.eigh(g[:, axes, axes] if g.shape[-1] == 3 else g)
    angle = np.degrees(np.arctan2(vectors[:, 1, 0], vectors[:, 0, 0])) % 180
    round_ = eigenvalues[:, 1] < eigenvalues[:, 0] * (1 + 1e-6)  # its angle would be noise
    return {
        "a": eigenvalues[:, 0] ** -0.5,
        "b": eigenvalues[:, 1] ** -0.5,
        "angle": angle * ~round_,
    }


def overlay(data: Dataset, predicted: dict[str, FloatArray]) -> Table:
    on_pairs, count = data.observed.ndim == 1, len(data.rows)
    shown = np.linspace(0, count - 1, min(count, MAX_PAIRS if on_pairs else MAX_ELLIPSES)).astype(
        int
    )
    about = {"abscissa": "point", "kind": data.kind, "space": data.space, "count": count}
    about["titles"] = {model: data.titles.get(model, model) for model in predicted}
    rows: list[Row] = []
    titles = {}
    if on_pairs:
        for model, e in predicted.items():
            pair, weights = (e, data.observed), data.weights
            if not np.average(e * data.observed, weights=weights):
                raise InputError(f"{model} cannot be plotted: no scale factor matches it to ΔV")
            scale = pooling.optimal_scale(discrete.stress, *pair, weights=weights)
            titles[model] = float(discrete.stress(*pair, weights=weights))
            rows += _rows(model, delta_e=scale * e[shown], delta_v=data.observed[shown])
        return Table(rows, about | {"scores": titles})
    axes = slice(0, 2) if data.space in ("xy", "xyY", "uv") else slice(1, 3)
    (x, y), observed = data.colours[0][shown, axes].T, _ellipses(data.observed[shown], axes)
    # The file's unit of length is unknown, so the ellipses are drawn at a legible size.
    wanted = (
        (0.03 if axes.start == 0 else 4) / np.median(observed["a"]) / max(len(x) / 25, 1) ** 0.5
    )
    steps = 10 ** np.floor(np.log10(wanted)) * np.array([1, 2, 5, 10])
    about["magnification"] = float(steps[abs(np.log(steps / wanted)).argmin()])
    rows += _rows("observed", x=x, y=y, **observed)
    for model, g_ref in predicted.items():
        pooled = pooling.pool(eigenvalue.d_ev, data.observed, g_ref, weights=data.weights)
        titles[model] = pooled.value
        rows += _rows(model, **_ellipses(g_ref[shown] / pooled.scale, axes))
    if axes.start == 0:
        xyz = colour_science().MSDS_CMFS["CIE 1931 2 Degree Standard Observer"].values[20:341:2]
        rows += _rows("spectrum", **dict(zip("xy", chromaticity(xyz, data.space).T)))
    return Table(rows, about | {"scores": titles})
