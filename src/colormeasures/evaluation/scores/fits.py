"""A tensor for each colour centre whose pairs determine one."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from colormeasures import discrete
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation.experiment import ColourPairs, Groups, IntArray, Tensors
from colormeasures.evaluation.scores.offsets import Offsets, determine_a_tensor
from colormeasures.evaluation.scores.records import Fit
from colormeasures.fitting import NoFitError, fit_tensor

Centres = Mapping[str, IntArray]  # the indices of each one's pairs, by label
LeftOut = dict[str, dict[str, IntArray]]  # by reason, the numbers of each centre's rows


@dataclass(frozen=True)
class Fitted:
    """Each has an entry for each tensor."""

    tensors: Tensors
    fits: list[Fit]
    members: list[IntArray]  # the indices of its pairs


def fit_centres(
    pairs: ColourPairs, offsets: Offsets, centres: Centres
) -> tuple[Fitted | None, LeftOut]:
    """None, if every centre is left out."""
    fits, tensors, members, usable = [], [], [], offsets.usable
    left_out: LeftOut = {}
    for label, own in centres.items():
        rows = own[usable[own]]
        try:
            g, residual = _fit(pairs.select(rows), offsets.steps[rows], offsets.directions[rows])
        except NoFitError as error:
            left_out.setdefault(error.reason, {})[label] = pairs.rows[own]
            continue
        fits.append(Fit(label, len(rows), residual))
        tensors.append(g)
        members.append(rows)
    if not fits:
        return None, left_out
    found = _as_experiment(pairs, offsets, members, np.array(tensors), fits)
    return Fitted(found, fits, members), left_out


def _fit(pairs: ColourPairs, steps: FloatArray, directions: FloatArray) -> tuple[FloatArray, float]:
    """The tensor of one centre, and its residual."""
    if np.ptp(pairs.conditions.as_array(), axis=0).any():
        raise NoFitError(reason="its pairs have different whites or viewing conditions")
    if not determine_a_tensor(directions):
        raise NoFitError(reason="the directions of the pairs are too few or too alike for a tensor")
    weights = pairs.weights_or_ones
    g = fit_tensor(steps, pairs.observed, weights=weights, loss="stress")
    if fault := first_fault(g):
        raise NoFitError(reason=f"its tensor {fault[1]}")
    explained = np.sqrt(np.vecdot(steps @ g, steps))
    return g, float(discrete.stress(explained, pairs.observed, weights=weights))


def _as_experiment(
    pairs: ColourPairs, offsets: Offsets, members: list[IntArray], g: FloatArray, fits: list[Fit]
) -> Tensors:
    leaders = pairs.select(np.array([rows[0] for rows in members]))
    weights, w = None, pairs.weights_or_ones
    if pairs.weights is not None:
        weights = np.array([pairs.weights[rows].mean() for rows in members])
    subsets = leaders.subsets
    if pairs.subsets is not None and any(np.ptp(pairs.subsets.codes[rows]) for rows in members):
        subsets = None  # a tensor that is fitted across subsets belongs to none
    return Tensors(
        rows=leaders.rows,
        observed=g,
        colours=np.array([np.average(offsets.midpoints[rows], 0, w[rows]) for rows in members]),
        frame=offsets.frame,
        conditions=leaders.conditions,
        weights=weights,
        centres=Groups(np.arange(len(fits)), tuple(fit.centre for fit in fits)),
        subsets=subsets,
    )
