"""The paper's two steps: fit a tensor at each colour centre, and score the models on those."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from colormeasures import discrete
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation.experiment import (
    MOST_NAMED,
    ColourPairs,
    Experiment,
    Groups,
    IntArray,
    Note,
    Tensors,
    rows_in_words,
)
from colormeasures.evaluation.models.own_formula import OwnFormulaError
from colormeasures.evaluation.models.predictions import Prediction, tensors_of
from colormeasures.evaluation.scores.centres import NEIGHBOURS, grouped
from colormeasures.evaluation.scores.noise_floor import measurements, noise_floor
from colormeasures.evaluation.scores.offsets import Offsets, determine_a_tensor, offsets_of
from colormeasures.evaluation.scores.records import FirstStep, Fit, NoiseFloor, Scores
from colormeasures.evaluation.scores.repeats import row_keys
from colormeasures.evaluation.scores.scoring import score_models
from colormeasures.evaluation.spaces import FRAMES
from colormeasures.fitting import NoFitError, fit_tensor

MOST_ROWS = 4  # that a note lists for each centre
ONE_LIGHTNESS = "every pair's |ΔL*| is at most a fifth of its step in a*b*"


def score_in_two_steps(
    experiment: Experiment,
    predictions: Sequence[Prediction],
    *,
    intervals: bool = False,
    parts: bool = False,
) -> Scores:
    """Of the models that have tensors, among those that made the direct `predictions`."""
    if not isinstance(experiment, ColourPairs):
        raise InputError(
            "--two-step needs a table of pairs with their colours, and this is one of "
            f"{experiment.kind}"
        )
    first = first_step(experiment)
    tensors, of_tensors = first.tensors, []
    for prediction in predictions:
        try:
            if prediction.predictor is None:
                raise InputError("a column of ΔE has no tensor")
            of_tensors.append(replace(prediction, values=tensors_of(tensors, prediction.predictor)))
        except OwnFormulaError:
            raise
        except InputError as error:
            note = Note(f"{prediction.label} is left out of the two-step scores: {error}.")
            tensors = tensors.noting(note)
    scores = score_models(tensors, of_tensors, intervals=intervals, parts=parts)
    return replace(scores, first_step=first)


def _centres_of(pairs: ColourPairs) -> tuple[Groups, list[Note]]:
    if pairs.centres is not None:
        return pairs.centres, []
    centres = grouped(pairs)
    if centres is None:
        raise InputError(
            "--two-step cannot group midpoints that lie at so many colours: add a column centre"
        )
    note = Note(
        f"There is no column centre, so midpoints within {NEIGHBOURS} CIELAB units of a "
        f"neighbour were grouped, into {len(centres.labels)} centres."
    )
    return centres, [note]


def _fit(pairs: ColourPairs, steps: FloatArray, directions: FloatArray) -> tuple[FloatArray, float]:
    """The tensor of one centre, and its residual."""
    if len(pairs.rows) == 0:
        raise NoFitError(reason="it has no usable pair")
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


def first_step(pairs: ColourPairs) -> FirstStep:
    offsets = offsets_of(pairs)
    usable = np.asarray(offsets.directions.any(axis=1))
    centres, notes = _centres_of(pairs)
    if unusable := np.count_nonzero(~usable):
        text = f"{unusable} pair(s) with no offset are left out of the fits."
        notes.insert(0, Note(text))

    fits, tensors, members = [], [], []
    left_out: dict[str, dict[str, IntArray]] = {}  # by reason, the rows of each centre
    for label, own in centres.members().items():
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
        reasons = " ".join(note.text for note in _on_left_out(left_out))
        message = f"--two-step found no centre that determines a tensor. {reasons}"
        if 0 < offsets.off_plane.sum() < usable.sum():
            message += (
                f" Ellipses are fitted only if {ONE_LIGHTNESS}, which fails in "
                f"{rows_in_words(pairs.rows[offsets.off_plane])}."
            )
        raise InputError(message)
    if offsets.frame == "xy":
        notes.append(Note(f"The pairs count as of one lightness, since {ONE_LIGHTNESS}."))
    if left_out:
        notes += _on_left_out(left_out)
        notes.append(_on_what_is_left(fits, len(centres.labels), len(pairs.rows)))
    found = _as_experiment(pairs, offsets, members, np.array(tensors), fits)
    summary = Note(
        f"Two steps: {len(fits)} {found.kind} were fitted in {FRAMES[found.frame].title}. A "
        "fit's residual is the STRESS of its pairs."
    )
    floor, on_floor = _noise_floor(pairs, offsets, members, found)
    return FirstStep(found.noting(*notes, summary, on_floor), tuple(fits), floor)


def _noise_floor(
    pairs: ColourPairs, offsets: Offsets, members: list[IntArray], found: Tensors
) -> tuple[NoiseFloor | None, Note]:
    steps, v, w = offsets.steps, pairs.observed, pairs.weights_or_ones
    centres = [
        measurements(g, steps[rows], v[rows], w[rows]) for g, rows in zip(found.observed, members)
    ]
    # In an order of their own, so that neither the labels nor the rows' order change the trials.
    order = np.argsort(row_keys(replace(found, weights=None)))
    centres = [centres[k] for k in order]
    return noise_floor(centres, found.weights_or_ones[order])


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


def _on_left_out(left_out: dict[str, dict[str, IntArray]]) -> list[Note]:
    notes, room = [], MOST_NAMED // max(len(left_out), 1)
    for reason, centres in left_out.items():
        names = ", ".join(
            f"{x} ({rows_in_words(centres[x], MOST_ROWS)})" for x in list(centres)[:room]
        )
        if len(centres) > room:
            names += f" and {len(centres) - room} more"
        who = f"Centre {names} is" if len(centres) == 1 else f"Centres {names} are"
        notes.append(Note(f"{who} left out of the two-step scores: {reason}."))
    return notes


def _on_what_is_left(fits: list[Fit], centres: int, pairs: int) -> Note:
    fitted = sum(fit.pairs for fit in fits)
    return Note(
        f"So the two-step scores rest on {len(fits)} of {centres} centres, with "
        f"{fitted} of {pairs} pairs ({100 * fitted // pairs}%)."
    )
