"""The paper's two steps: fit a tensor at each colour centre, and score the models on those."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import (
    MOST_NAMED,
    ColourPairs,
    Experiment,
    IntArray,
    Mask,
    Note,
    Tensors,
    rows_in_words,
)
from colormeasures.evaluation.models.own_formula import OwnFormulaError
from colormeasures.evaluation.models.predictions import Prediction, tensors_of
from colormeasures.evaluation.scores.centres import NEIGHBOURS, grouped
from colormeasures.evaluation.scores.fits import Centres, LeftOut, fit_centres
from colormeasures.evaluation.scores.noise_floor import measurements, noise_floor
from colormeasures.evaluation.scores.offsets import Offsets, offsets_of
from colormeasures.evaluation.scores.records import FirstStep, Fit, NoiseFloor, Scores
from colormeasures.evaluation.scores.reliability import OFFER, on_reliability
from colormeasures.evaluation.scores.repeats import row_keys
from colormeasures.evaluation.scores.scoring import score_models
from colormeasures.evaluation.spaces import FRAMES

MOST_ROWS = 4  # that a note lists for each centre
ONE_LIGHTNESS = "every pair's |ΔL*| is at most a fifth of its step in a*b*"


def score_in_two_steps(
    experiment: Experiment,
    predictions: Sequence[Prediction],
    *,
    intervals: bool = False,
    parts: bool = False,
    one_lightness: bool = False,
) -> Scores:
    """Of the models that have tensors, among those that made the direct `predictions`."""
    if not isinstance(experiment, ColourPairs):
        raise InputError(
            "--two-step needs a table of pairs with their colours, and this is one of "
            f"{experiment.kind}"
        )
    first, of_tensors = _fitted_and_predicted(experiment, predictions, one_lightness)
    scores = score_models(first.tensors, of_tensors, intervals=intervals, parts=parts)
    return replace(scores, first_step=first)


def first_step(pairs: ColourPairs, one_lightness: bool = False) -> FirstStep:
    return _fitted_and_predicted(pairs, [], one_lightness)[0]


def _tensors_of_models(
    found: Tensors, predictions: Sequence[Prediction]
) -> tuple[dict[str, Prediction], list[Note]]:
    """By label, and why any model has none."""
    of_tensors, notes = {}, []
    for direct in predictions:
        try:
            if direct.predictor is None:
                raise InputError("a column of ΔE has no tensor")
            of_tensors[direct.label] = replace(direct, values=tensors_of(found, direct.predictor))
        except OwnFormulaError:
            raise
        except InputError as error:
            notes.append(Note(f"{direct.label} is left out of the two-step scores: {error}."))
    return of_tensors, notes


def _centres_of(pairs: ColourPairs, usable: Mask) -> tuple[Centres, list[Note]]:
    """The rows of each. A group without a usable pair, as of catch trials alone, is no centre."""
    groups = pairs.centres or grouped(pairs)
    if groups is None:
        raise InputError(
            "--two-step cannot group midpoints that lie at so many colours: add a column centre"
        )
    centres = {label: rows for label, rows in groups.members().items() if usable[rows].any()}
    notes = []
    if unusable := np.count_nonzero(~usable):
        notes.append(Note(f"{unusable} pair(s) with no offset are left out of the fits."))
    if pairs.centres is None:
        text = (
            f"There is no column centre, so midpoints within {NEIGHBOURS} CIELAB units of a "
            f"neighbour were grouped, into {len(centres)} centres."
        )
        notes.append(Note(text))
    return centres, notes


def _fitted_and_predicted(
    pairs: ColourPairs, predictions: Sequence[Prediction], one_lightness: bool
) -> tuple[FirstStep, list[Prediction]]:
    offsets = offsets_of(pairs, one_lightness)
    centres, notes = _centres_of(pairs, offsets.usable)
    fitted, left_out = fit_centres(pairs, offsets, centres)
    if fitted is None:
        raise InputError(_why_none(pairs, offsets, _on_left_out(left_out)))
    notes += _on_lightness(pairs, offsets, one_lightness)
    if left_out:
        notes += _on_left_out(left_out)
        notes.append(_on_what_is_left(fitted.fits, len(centres), len(pairs.rows)))
    found = fitted.tensors
    summary = Note(
        f"Two steps: {len(fitted.fits)} {found.kind} were fitted in {FRAMES[found.frame].title}. "
        "A fit's residual is the STRESS of its pairs."
    )
    of_tensors, on_models = _tensors_of_models(found, predictions)
    scored = [x for x in predictions if x.label in of_tensors]
    floor, on_floor = _noise_floor(pairs, offsets, fitted.members, found)
    notes.append(summary)
    if floor is None:
        notes += on_reliability(pairs, offsets, centres, fitted, on_floor.text, scored)
    else:
        notes += [on_floor, *on_reliability(pairs, offsets, centres, fitted, scored=scored)]
    first = FirstStep(found.noting(*notes, *on_models), tuple(fitted.fits), floor)
    return first, list(of_tensors.values())


def _why_none(pairs: ColourPairs, offsets: Offsets, reasons: list[Note]) -> str:
    sentences = ["--two-step found no centre that determines a tensor.", *map(str, reasons)]
    differing = np.count_nonzero(offsets.usable)
    if differing == 0:
        sentences.append("No pair has an offset.")
    if offsets.frame != "xy" and offsets.off_plane.sum() < differing:
        rows = rows_in_words(pairs.rows[offsets.off_plane])
        sentences.append(f"Ellipses are fitted only if {ONE_LIGHTNESS}, which fails in {rows}.")
    if offsets.may_be_flat:
        sentences.append(OFFER)
    return " ".join(sentences)


def _on_lightness(pairs: ColourPairs, offsets: Offsets, one_lightness: bool) -> Iterator[Note]:
    if not one_lightness and offsets.frame == "xy":
        yield Note(f"The pairs count as of one lightness, since {ONE_LIGHTNESS}.")
    if one_lightness and offsets.far_off_plane.any():
        yield Note(
            "--one-lightness ignores ΔL*, but |ΔL*| is over half of the median step in a*b* in "
            f"{rows_in_words(pairs.rows[offsets.far_off_plane])}.",
            warning=True,
        )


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


def _on_left_out(left_out: LeftOut) -> list[Note]:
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
    used = sum(fit.pairs for fit in fits)
    return Note(
        f"So the two-step scores rest on {len(fits)} of {centres} centres, with "
        f"{used} of {pairs} pairs ({100 * used // pairs}%)."
    )
