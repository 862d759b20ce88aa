"""The d_ev of a perfect model. The fits take in the noise of ΔV, and d_ev counts it as error.

The fitted tensors are taken as the truth, and the experiment is simulated on them and fitted again.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.least_stress import are_flat, design_of, least_stress
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.models.metric import ERROR
from colormeasures.evaluation.scores.records import NoiseFloor
from colormeasures.evaluation.scores.repeats import sort_keys

# Each trial fits all the pairs again, so a large table gets fewer. Its floor varies less, too.
MOST_TRIALS, FEWEST_TRIALS, PAIRS_FITTED = 200, 10, 2_000_000
BORROWED = 5  # degrees of freedom with which the noise of all centres steadies that of each
SAME = 1e-9  # the share by which the offsets of one measurement may differ


@dataclass(frozen=True)
class Measurements:
    """Those of one centre, in coordinates where its fitted tensor is the unit ball."""

    offsets: FloatArray
    delta_v: FloatArray
    weights: FloatArray

    @property
    def lengths(self) -> FloatArray:
        """The fitted ΔV."""
        return np.asarray(np.linalg.norm(self.offsets, axis=1))


def measurements(g: FloatArray, offsets: FloatArray, v: FloatArray, w: FloatArray) -> Measurements:
    """Rows with one offset, either way round, become their weighted mean ΔV with the summed weight.

    That changes no fit. They come in an order of their own, so that the table's order cannot
    change the trials.
    """
    offsets = offsets @ np.linalg.cholesky(g)
    order = np.argsort(sort_keys(design_of(offsets)))
    offsets, v, w = offsets[order], v[order], w[order]
    gaps = abs(np.diff(design_of(offsets), axis=0)).max(axis=1)
    is_new = gaps > SAME * np.vecdot(offsets, offsets)[1:]
    starts = np.flatnonzero(np.append(True, is_new))
    sums = np.add.reduceat(w, starts)
    return Measurements(offsets[starts], np.add.reduceat(w * v, starts) / sums, sums)


def noise_floor(
    centres: Sequence[Measurements], weights: FloatArray
) -> tuple[NoiseFloor | None, Note]:
    """And a sentence that gives it, or says why there is none. The weights are the score's."""
    n = centres[0].offsets.shape[1]
    count = sum(len(centre.delta_v) for centre in centres)
    if count <= len(centres) * n * (n + 1) // 2:
        return None, Note(
            f"There is no noise floor: the fits use up all {count} distinct measurements, so no "
            "degree of freedom is left to show their noise."
        )
    noise, of_each = _noise(centres, weights)
    trials = int(np.clip(PAIRS_FITTED // count, FEWEST_TRIALS, MOST_TRIALS))
    scores = _perfect_scores(centres, weights, of_each, trials)
    if len(scores) == 0:
        return None, Note(f"There is no noise floor: with {noise:.0%} noise, every trial is flat.")
    scores[scores < ERROR] = 0  # as for a model
    floor = NoiseFloor(*np.quantile(scores, [0.5, 0.05, 0.95]).tolist())
    return floor, Note(
        f"Noise floor: with the {noise:.1%} noise that the fits leave in ΔV, a perfect model "
        f"would have a d_ev of roughly {floor.value:#.2g} ({floor.low:#.2g} to "
        f"{floor.high:#.2g} in 90% of {len(scores)} trials)."
    )


def _noise(centres: Sequence[Measurements], weights: FloatArray) -> tuple[float, FloatArray]:
    """The STRESS of the fits, with their degrees of freedom taken off: of all, and of each.

    Each measurement bears its share of those, its leverage, as a fit follows heavy ones closely.
    A centre counts by its weight alone, as in d_ev, and not by the number or the size of its ΔV.
    """
    errors, free = np.empty(len(centres)), np.empty(len(centres))
    for k, centre in enumerate(centres):
        w, v, fitted = centre.weights, centre.delta_v, centre.lengths
        slopes, _ = np.linalg.qr(design_of(centre.offsets) * (np.sqrt(w) / fitted)[:, None])
        leverages = np.vecdot(slopes, slopes)
        errors[k] = np.average((fitted - v) ** 2, weights=w) / np.average(v**2, weights=w)
        free[k] = np.average(1 - leverages, weights=w * v**2)
    common = (weights @ errors) / (weights @ free)
    counts = np.array([len(centre.delta_v) for centre in centres])
    own = (counts * errors + BORROWED * common) / (counts * free + BORROWED)
    return float(np.sqrt(common)), np.sqrt(own)


def _perfect_scores(
    centres: Sequence[Measurements], weights: FloatArray, noises: FloatArray, trials: int
) -> FloatArray:
    """The pooled d_ev of each trial that has a fit."""
    rng = np.random.default_rng(0)
    logs = np.empty((trials, len(centres), centres[0].offsets.shape[1]))
    for k, (centre, variance) in enumerate(zip(centres, np.log1p(noises**2))):
        errors = rng.lognormal(-variance / 2, np.sqrt(variance), (trials, len(centre.delta_v)))
        g = least_stress(centre.offsets, centre.lengths * errors, centre.weights)
        eigenvalues = np.linalg.eigvalsh(np.nan_to_num(g))
        eigenvalues[are_flat(eigenvalues)] = np.nan  # left out, as a real fit would be
        logs[:, k] = np.log(eigenvalues)
    shares = np.where(np.isnan(logs), 0, weights[:, None]).reshape(trials, -1)
    has_fits = shares.any(axis=1)
    logs, shares = np.nan_to_num(logs).reshape(trials, -1)[has_fits], shares[has_fits]
    deviations = logs - np.average(logs, axis=1, weights=shares, keepdims=True)
    return np.asarray(np.sqrt(np.average(deviations**2, axis=1, weights=shares)) / 2)  # Eq. 76
