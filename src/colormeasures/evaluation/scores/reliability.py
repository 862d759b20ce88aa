"""Whether the scores of two steps can be relied on. This changes no score."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from colormeasures import eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import ColourPairs, Note
from colormeasures.evaluation.models.predictions import predict, stimuli_of
from colormeasures.evaluation.scores.fits import Centres, Fitted, fit_centres
from colormeasures.evaluation.scores.offsets import Offsets

# Whatever models are asked for: a fit in CIELAB is exact for CIELAB on any design.
MODEL = "ciede2000"
LIMIT = 0.1  # of its d_ev in a dry run
WORST = 3  # centres that a warning names
UNRELIABLE = "the two-step scores cannot be relied on: use the direct ones."
DRY_RUN = "In a dry run with its own ΔE as ΔV, which should give 0, CIEDE2000 gets"
CAUSES = (
    "Likely causes are a centre that spans distant colours, steps that are too large, or too few "
    "directions."
)
OFFER = (
    "No |ΔL*| exceeds half of the median step in a*b*, so ellipsoids may rest on an instrument's "
    "scatter. If the lightness was held constant, give --one-lightness."
)


def on_reliability(
    pairs: ColourPairs, offsets: Offsets, centres: Centres, fitted: Fitted, no_floor: str = ""
) -> list[Note]:
    """One warning at most. `no_floor` says why there is no noise floor, if there is none."""
    notes = []
    causes: list[str] = []
    try:
        causes += _on_dry_run(pairs, offsets, centres)
    except InputError as error:
        notes.append(Note(f"The two steps could not be checked by a dry run: {error}."))
    used, usable = sum(map(len, fitted.members)), np.count_nonzero(offsets.usable)
    if 2 * used < usable:
        causes.append(f"Only {used} of {usable} pairs lie in the centres that were fitted.")
    if no_floor:
        causes.append(no_floor)
    sentences = [UNRELIABLE, *causes] if causes else []
    if offsets.may_be_flat:  # a dry run takes the scatter for steps, and so may pass
        sentences.append(OFFER)
    if sentences:
        notes.append(Note(" ".join(sentences), warning=True))
    return notes


def _on_dry_run(pairs: ColourPairs, offsets: Offsets, centres: Centres) -> Iterator[str]:
    """A sound design gives a model its own tensors back."""
    [delta_e] = predict(pairs, [MODEL])
    dry, _ = fit_centres(replace(pairs, observed=delta_e.values), offsets, centres)
    if dry is None:
        yield f"{DRY_RUN} no tensor. {CAUSES}"
        return
    tensors = dry.tensors
    [g_ref] = predict(tensors, [MODEL])
    d_ev = pooling.pool(eigenvalue.d_ev, tensors.observed, g_ref.values, weights=tensors.weights)
    if d_ev.value > LIMIT:
        worst = np.argsort(-d_ev.at_global.round(6), kind="stable")[:WORST]
        named = [
            f"{dry.fits[k].centre} ({_extent(pairs.select(dry.members[k]))})"
            for k in worst
            if d_ev.at_global[k] > LIMIT
        ]
        yield f"{DRY_RUN} d_ev = {d_ev.value:.2f}. Worst centres: {', '.join(named)}. {CAUSES}"


def _extent(centre: ColourPairs) -> str:
    first, second = stimuli_of(centre).lab
    midpoints = (first + second) / 2
    reach = np.linalg.norm(midpoints - midpoints.mean(axis=0), axis=1).max()
    step = np.linalg.norm(second - first, axis=1).max()
    return f"pairs up to {reach:.1f} CIELAB units from their mean, steps up to {step:.1f}"
