"""What the offsets of pairs can determine: ellipses, ellipsoids or neither. ΔV has no say."""

from dataclasses import dataclass

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import xyz_to_xy
from colormeasures.evaluation.experiment import ColourPairs, Mask
from colormeasures.evaluation.models.formulas import NO_DIFFERENCE
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.scores.repeats import numbered
from colormeasures.evaluation.spaces import FRAMES

STEEPEST = 1 / 5  # the |ΔL*| over the step in a*b* of a pair of one lightness
LEAST_SPREAD = 1 / 5  # the smallest singular value of directions that determine a tensor
DECIMALS = 6  # to which the rows of one direction agree


@dataclass(frozen=True)
class Offsets:
    """The pairs in the frame in which tensors are fitted."""

    frame: str
    midpoints: FloatArray
    steps: FloatArray
    directions: FloatArray  # the steps in CIELAB or in a*b*, where angles mean something
    off_plane: Mask  # the pairs that are not of one lightness
    far_off_plane: Mask  # those whose |ΔL*| is over half of the median step in a*b*

    @property
    def usable(self) -> Mask:
        """The pairs that have a direction, as a catch trial has not."""
        return np.asarray(self.directions.any(axis=1))

    @property
    def may_be_flat(self) -> bool:
        """Whether they ask for ellipsoids, with ΔL* that may be only an instrument's scatter."""
        return self.frame != "xy" and not self.far_off_plane.any()


def offsets_of(pairs: ColourPairs, one_lightness: bool = False) -> Offsets:
    stimuli = stimuli_of(pairs)
    in_cielab = stimuli.offsets
    across, along = abs(in_cielab[:, 0]), np.linalg.norm(in_cielab[:, 1:], axis=1)
    off_plane, has_a_step = across > STEEPEST * along, along >= NO_DIFFERENCE
    usual_step = np.median(along[has_a_step]) if has_a_step.any() else 0
    if off_plane.any() and not one_lightness:
        frame, directions = "cielab", in_cielab
        first, second = stimuli.lab
    else:
        frame, directions = "xy", in_cielab[:, 1:] * has_a_step[:, None]
        first, second = (np.column_stack([xyz_to_xy(xyz), xyz[:, 1]]) for xyz in stimuli.xyz)
    steps = (second - first)[:, FRAMES[frame].axes]
    return Offsets(
        frame, (first + second) / 2, steps, directions, off_plane, across > usual_step / 2
    )


def determine_a_tensor(directions: FloatArray) -> bool:
    """Whether every change of a tensor would show along some of them. Repeats count once."""
    u = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    i, j = np.triu_indices(u.shape[1])
    rows = u[:, i] * u[:, j] * np.where(i == j, 1, np.sqrt(2))  # so that no rotation matters
    _, distinct = np.unique(numbered(rows.round(DECIMALS)), return_index=True)
    if len(distinct) < len(i):
        return False
    return bool(np.linalg.svd(rows[distinct], compute_uv=False)[-1] >= LEAST_SPREAD)
