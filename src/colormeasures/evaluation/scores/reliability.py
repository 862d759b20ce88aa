"""Whether the scores of two steps can be relied on. This changes no score."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from colormeasures import eigenvalue, pooling
from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import ColourPairs, Note
from colormeasures.evaluation.models.predictions import Prediction, predict, stimuli_of, tensors_of
from colormeasures.evaluation.models.predictors import predictor_of
from colormeasures.evaluation.scores.fits import Centres, Fitted, fit_centres
from colormeasures.evaluation.scores.offsets import Offsets

# It tests the design whatever models are asked for, as CIELAB would pass on any.
MODEL = "ciede2000"
LIMIT = 0.1  # of a model's d_ev in its dry run
WORST = 3  # centres that a warning names
UNRELIABLE = "the two-step scores cannot be relied on: use the direct ones."
DRY_RUN = "In a dry run with its own ΔE as ΔV, which should give 0, CIEDE2000 gets"
CAUSES = (
    "Likely causes are a centre that spans distant colours, steps that are too large, or too few "
    "directions."
)
WRONGED = "In a dry run with a model's own ΔE as ΔV, which should give 0,"
OWN_CAUSES = (
    "Such a model changes its shape with the size of the step, or within a centre. Two steps "
    "misjudge it, so use its direct scores."
)
OFFER = (
    "No |ΔL*| exceeds half of the median step in a*b*, so ellipsoids may rest on an instrument's "
    "scatter. If the lightness was held constant, give --one-lightness."
)


@dataclass(frozen=True)
class _DryRun:
    fitted: Fitted
    d_ev: pooling.Pooled


@dataclass(frozen=True)
class _Design:
    """The pairs that were shown, whatever was seen."""

    pairs: ColourPairs
    offsets: Offsets
    centres: Centres

    def dry_run(self, direct: Prediction) -> _DryRun | None:
        """A model's own ΔE should give its own tensors back. None, if they give no tensor."""
        assert direct.predictor is not None
        ideal = replace(self.pairs, observed=direct.values)
        fitted, _ = fit_centres(ideal, self.offsets, self.centres)
        if fitted is None:
            return None
        tensors = fitted.tensors
        g_ref = tensors_of(tensors, direct.predictor)
        d_ev = pooling.pool(eigenvalue.d_ev, tensors.observed, g_ref, weights=tensors.weights)
        return _DryRun(fitted, d_ev)


def on_reliability(
    pairs: ColourPairs,
    offsets: Offsets,
    centres: Centres,
    fitted: Fitted,
    no_floor: str = "",
    scored: Sequence[Prediction] = (),
) -> list[Note]:
    """One warning at most.

    `no_floor` says why there is no noise floor, if there is none. `scored` has the direct
    predictions of the models that are scored in two steps.
    """
    design = _Design(pairs, offsets, centres)
    witness = predictor_of(MODEL)
    notes = []
    causes: list[str] = []
    try:
        direct = [x for x in scored if x.predictor == witness] or predict(pairs, [MODEL])
        causes += _on_design(design, direct[0])
    except InputError as error:
        notes.append(Note(f"The two steps could not be checked by a dry run: {error}."))
    wronged = []
    if not causes:  # where the design fails, any model may, through no fault of its own
        wronged = _wronged(design, [x for x in scored if x.predictor != witness])
    used, usable = sum(map(len, fitted.members)), np.count_nonzero(offsets.usable)
    if 2 * used < usable:
        causes.append(f"Only {used} of {usable} pairs lie in the centres that were fitted.")
    if no_floor:
        causes.append(no_floor)
    sentences = [UNRELIABLE, *causes] if causes else []
    if wronged:
        sentences.append(f"{WRONGED} {', '.join(wronged)}. {OWN_CAUSES}")
    if offsets.may_be_flat:  # a dry run takes the scatter for steps, and so may pass
        sentences.append(OFFER)
    if sentences:
        notes.append(Note(" ".join(sentences), warning=True))
    return notes


def _on_design(design: _Design, direct: Prediction) -> Iterator[str]:
    dry = design.dry_run(direct)
    if dry is None:
        yield f"{DRY_RUN} no tensor. {CAUSES}"
    elif dry.d_ev.value > LIMIT:
        worst = np.argsort(-dry.d_ev.at_global.round(6), kind="stable")[:WORST]
        named = [
            f"{dry.fitted.fits[k].centre} ({_extent(design.pairs.select(dry.fitted.members[k]))})"
            for k in worst
            if dry.d_ev.at_global[k] > LIMIT
        ]
        yield f"{DRY_RUN} d_ev = {dry.d_ev.value:.2f}. Worst centres: {', '.join(named)}. {CAUSES}"


def _wronged(design: _Design, scored: Sequence[Prediction]) -> list[str]:
    """The models that do not pass their own dry run, each with its outcome."""
    named = []
    for direct in scored:
        try:
            dry = design.dry_run(direct)
        except InputError:  # at a centre that only the dry run has fitted
            dry = None
        if dry is None:
            named.append(f"{direct.label} gets no tensor")
        elif dry.d_ev.value > LIMIT:
            named.append(f"{direct.label} gets d_ev = {dry.d_ev.value:.2f}")
    return named


def _extent(centre: ColourPairs) -> str:
    first, second = stimuli_of(centre).lab
    midpoints = (first + second) / 2
    reach = np.linalg.norm(midpoints - midpoints.mean(axis=0), axis=1).max()
    step = np.linalg.norm(second - first, axis=1).max()
    return f"pairs up to {reach:.1f} CIELAB units from their mean, steps up to {step:.1f}"
