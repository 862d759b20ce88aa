"""Bootstrap intervals. Every model meets the same resamples, so that differences are paired.

A measure is a function of a few means, so each resample costs one product of matrices.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from colormeasures import geometric, pooling
from colormeasures._numerics import radii, spectrum
from colormeasures._numerics.averages import Logs, Products, Ratios
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Experiment, Note, Tensors
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.scores.records import Contrast, Scores

RESAMPLES, SEED = 2000, 0
FEW = 100  # with fewer pairs or points than this, the intervals are too narrow
# A measure: the quantities of each pair or point, and what it makes of their means.
Recipe = tuple[list[FloatArray], Callable[..., FloatArray]]


def _root(square: FloatArray) -> FloatArray:
    return np.sqrt(np.maximum(square, 0))


def _of_products(
    ee: FloatArray, vv: FloatArray, ev: FloatArray, e: FloatArray
) -> dict[str, Recipe]:
    return {
        "stress": ([ee, vv, ev], lambda ee, vv, ev: _root(1 - ev**2 / (ee * vv))),
        "cv": ([ee, vv, ev, e], lambda ee, vv, ev, e: _root(ee - ev**2 / vv) / e),
    }


def _r_bar(
    ee: FloatArray, vv: FloatArray, ev: FloatArray, e: FloatArray, v: FloatArray
) -> FloatArray:
    spreads = np.array([ee - e**2, vv - v**2])
    spreads[spreads < 1e-13 * np.array([ee, vv])] = np.nan  # a constant has no correlation
    return np.asarray(1 - (ev - e * v) / np.sqrt(spreads.prod(axis=0)))


def _v_ab(ratio: FloatArray, inverse: FloatArray) -> FloatArray:
    return _root(2 * np.sqrt(ratio * inverse) - 2)


def _deviation(mean: FloatArray, square: FloatArray) -> FloatArray:
    return _root(square - mean**2)


def _gamma_bar(log: FloatArray, square: FloatArray) -> FloatArray:
    return np.expm1(_deviation(log, square))


def _on_pairs(v: FloatArray, e: FloatArray) -> dict[str, Recipe]:
    found, count = _of_products(e * e, v * v, e * v, e), len(v)
    found["r_bar"] = [*found["cv"][0], v], _r_bar
    found["v_m"] = found["stress"][0], lambda ee, vv, ev: (vv - ev**2 / ee) * count / (count - 1)
    found["v_ab"] = [e / v, v / e], _v_ab
    found["gamma_bar"] = [log := np.log(e / v), log**2], _gamma_bar
    three = [x for name in ("v_ab", "gamma_bar", "cv") for x in found[name][0]]
    found["pf3"] = (
        three,
        lambda *x: (_v_ab(*x[:2]) + _gamma_bar(*x[2:4]) + found["cv"][1](*x[4:])) / 3,
    )
    return found


def _means(x: Products) -> list[FloatArray]:
    """⟨e²⟩, ⟨v²⟩, ⟨e v⟩ and ⟨e⟩ of each point."""
    v = np.exp(x.log_v - x.log_v.mean())
    e = v * np.exp(x.log_ratio - x.log_ratio.mean())
    return [e * e, v * v, e * v * x.cosine, e * x.flatness]


def _split(name: str, size: FloatArray, spread: FloatArray) -> dict[str, Recipe]:
    return {
        f"{name}.shape_error": ([spread**2], np.sqrt),
        f"{name}.scale_spread": ([size, size**2], _deviation),
    }


def _family(name: str, ratios: Ratios, logs: Logs, products: Products) -> dict[str, Recipe]:
    mass, scale = 1 + ratios.v_ab**2 / 2, np.exp(ratios.log_scale - ratios.log_scale.mean())
    found = _of_products(*_means(products))
    found["v_ab"] = [mass * scale, mass / scale], _v_ab
    found["gamma_bar"] = [logs.log_scale, logs.log_scale**2 + logs.spread**2], _gamma_bar
    found |= _split("gamma_bar", logs.log_scale, logs.spread)
    return {f"{name}.{measure}": recipe for measure, recipe in found.items()}


def _on_tensors(g: FloatArray, g_ref: FloatArray) -> dict[str, Recipe]:
    pair = g, g_ref
    logs, pant = spectrum.eigenvalue_logs(*pair), pooling.scalable(geometric.pant, *pair)
    size = (logs.log_scale - logs.log_scale.mean()) / 2
    # Pant's measure has no formula for its best scale factor, so we take the best of a grid.
    low, high = np.quantile(pant.log_scale, [0.05, 0.95]).tolist()
    grid = np.linspace(low, high, 65)
    _, e, spread_e, v, spread_v = moments = radii.moments(*pair)
    covariance = np.nan_to_num(1 - moments.r_bar) * spread_e * spread_v
    found: dict[str, Recipe] = {
        "d_ev": ([size, size**2 + logs.spread**2], _deviation),
        **_split("d_ev", size, logs.spread),
        "pant": (list(pant.at_log(grid[:, None]) ** 2), lambda *x: np.sqrt(np.min(x, axis=0))),
        "continuous.r_bar": (
            [e * e + spread_e**2, v * v + spread_v**2, e * v + covariance, e, v],
            _r_bar,
        ),
    }
    found |= _family("continuous", radii.ratios(*pair), radii.logs(*pair), radii.products(*pair))
    found |= _family(
        "transformed",
        radii.whitened_ratios(*pair),
        radii.whitened_logs(*pair),
        radii.whitened_products(*pair),
    )
    if g.shape[-1] == 2:
        sampled = _of_products(*_means(radii.sampled_products(*pair)))
        found["transformed.sampled"] = sampled["stress"]
    return found


def _resamples(data: Experiment) -> Iterator[FloatArray]:
    """Weights that sum to one, a block of resamples at a time. Each subset keeps its size."""
    count = len(data.rows)
    strata = np.zeros(count, int)
    if data.observed.ndim == 1 and data.subsets is not None:
        strata = data.subsets.codes
    order, sizes = np.argsort(strata, kind="stable"), np.bincount(strata)
    starts, rng = (np.cumsum(sizes) - sizes)[strata], np.random.default_rng(SEED)
    for done in range(0, RESAMPLES, step := 1 + 2**20 // count):
        uniform = rng.random((min(step, RESAMPLES - done), count))
        draws = order[starts + (uniform * sizes[strata]).astype(int)]
        weights = np.array([np.bincount(x, minlength=count) for x in draws], float)
        weights *= 1 if data.weights is None else data.weights
        yield weights / weights.sum(axis=1, keepdims=True)


@np.errstate(all="ignore")  # an undefined measure gives NaN, and gets no interval
def resampled(
    data: Experiment, predicted: dict[str, FloatArray]
) -> dict[tuple[str, str], FloatArray]:
    """The value in each resample, by model and measure."""
    keep = data.counted
    data = data.select(keep)
    build = _on_pairs if data.observed.ndim == 1 else _on_tensors
    recipes = {
        (model, measure): recipe
        for model, x in predicted.items()
        for measure, recipe in build(data.observed, x[keep]).items()
    }
    quantities = {id(x): x for parts, _ in recipes.values() for x in parts}
    matrix = np.array(list(quantities.values()))
    means = dict(zip(quantities, np.hstack([matrix @ weights.T for weights in _resamples(data)])))
    return {
        key: combine(*(means[id(x)] for x in parts)) for key, (parts, combine) in recipes.items()
    }


def bounds(values: FloatArray | None) -> tuple[float | None, float | None]:
    """The middle 95%, unless the measure is undefined in over 1% of the resamples."""
    if values is None or np.isfinite(values).mean() < 0.99:
        return None, None
    low, high = np.quantile(values[np.isfinite(values)], [0.025, 0.975]).tolist()
    return low, high


def with_intervals(scores: Scores, data: Experiment, predictions: Sequence[Prediction]) -> Scores:
    whole = {(x.model, x.measure): x.value for x in scores.whole if x.value is not None}
    found = resampled(data, {x.label: x.values for x in predictions})
    found = {key: x for key, x in found.items() if key in whole}
    values = []
    for score in scores.values:
        low, high = bounds(found.get((score.model, score.measure)) if score.point is None else None)
        values.append(replace(score, low=low, high=high))
    differences = [
        Contrast(m, a, b, whole[a, m] - whole[b, m], *bounds(found[a, m] - found[b, m]))
        for m in dict.fromkeys(measure for _, measure in found)
        for a, b in combinations([x.label for x in predictions if (x.label, m) in found], 2)
    ]
    units = "colour points" if isinstance(data, Tensors) else "pairs"
    within = " within each subset" if units == "pairs" and data.subsets is not None else ""
    notes = [Note(f"The 95% intervals are from {RESAMPLES} resamples of the {units}{within}.")]
    if len(data.rows) < FEW:
        notes.append(
            Note(
                f"With only {len(data.rows)} {units} they are too narrow, and hold the true value "
                "less often than 95%."
            )
        )
    return replace(
        scores, values=tuple(values), differences=tuple(differences), notes=(*scores.notes, *notes)
    )
