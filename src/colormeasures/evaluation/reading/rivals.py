"""Warnings on a table that gives its colours in two spaces, and so can be read in two ways."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import lab_to_xyz
from colormeasures.evaluation.experiment import ColourPairs, Experiment, Note, rows_in_words
from colormeasures.evaluation.models.formulas import Stimuli
from colormeasures.evaluation.reading.checks import sample_of
from colormeasures.evaluation.reading.illumination import gives_a_white
from colormeasures.evaluation.reading.kinds import Layout
from colormeasures.evaluation.reading.meaning import colours_of, space_of
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.spaces import SPACES, to_xyz

SLACK = 0.1  # CIELAB units, for the slightly different whites and constants that programs use


def on_rivals(experiment: Experiment, table: Columns, options: Options) -> Iterator[Note]:
    layout = table.layout
    chosen = space_of(layout.kind)
    if isinstance(experiment, ColourPairs):
        for rival in layout.rivals:
            other = replace(table, layout=rival, numbers=table.numbers | table.spare)
            if rows := _disagreeing(experiment, other, gives_a_white(table, options)):
                text = (
                    f"its pairs in {chosen}, which are scored, are not those in "
                    f"{space_of(rival.kind)} in {rows_in_words(rows)}."
                )
                yield Note(f"{text} {_choices(table, [layout, rival])}", warning=True)
    elif layout.rivals:
        others = " and ".join(space_of(rival.kind) for rival in layout.rivals)
        text = (
            f"its centres are in {others} too, and nothing says in which space the "
            f"{layout.kind.name} lie. We take {chosen}."
        )
        if any(layout.names[k] != x.names[k] for x in layout.rivals for k in x.colours):
            text += " Its u and v will do only if they are the u′ and v′ of 1976."
        yield Note(f"{text} {_choices(table, [layout, *layout.rivals])}", warning=True)


def _choices(table: Columns, layouts: list[Layout]) -> str:
    every = {k for x in (table.layout, *table.layout.rivals) for k in x.colours}
    choices = []
    for layout in layouts:
        mappings = {slot.key: layout.headers[k] for k, slot in layout.colours.items()}
        option = table.naming.option(mappings, skipped=every - layout.slots.keys())
        choices.append(f"for {space_of(layout.kind)} give {option}")
    return f"To choose, {' or '.join(choices)}"


@np.errstate(all="ignore")  # a cell with a fault is NaN, and then shows no disagreement
def _disagreeing(pairs: ColourPairs, other: Columns, has_white: bool) -> list[int]:
    """The rows in which a colour differs by more than rounding can explain."""
    sample = sample_of(pairs)
    pairs, space = pairs.select(sample), other.layout.kind.space
    ours, theirs = np.array([pairs.first, pairs.second]), np.array(colours_of(other))[:, sample]
    white = pairs.conditions.white
    lab, error = _in_cielab(ours, pairs.space, white)
    # The white under which the two would agree. A given one takes from it a scale of 1 or 100.
    whites = (to_xyz(theirs, space, white) / lab_to_xyz(lab, np.ones(3))).reshape(-1, 3)
    whites = whites[np.isfinite(whites).all(axis=1)]
    if len(whites) and SPACES[pairs.space].to_lab is not None:
        suiting = np.median(whites, axis=0)
        scale = 100 ** np.round(np.log10(suiting[1] / white[:, 1:2]) / 2)
        white = white * scale if has_white else suiting
    other_lab, other_error = _in_cielab(theirs, space, white)
    gaps = np.linalg.norm(lab - other_lab, axis=-1)
    return list(pairs.rows[(gaps > error + other_error + SLACK).any(axis=0)])


def _in_cielab(colours: FloatArray, space: str, white: FloatArray) -> tuple[FloatArray, FloatArray]:
    """And how far the rounding of their last digits may have moved them."""

    def converted(x: FloatArray) -> FloatArray:
        first, second = x
        return np.array(Stimuli((first, second), space, white).lab)

    lab = converted(colours)
    halves = [_last_digit(colours[..., k])[..., None] * np.eye(3)[k] / 2 for k in range(3)]
    moves = [np.linalg.norm(converted(colours + half) - lab, axis=-1) for half in halves]
    return lab, np.sum(moves, axis=0)


def _last_digit(values: FloatArray) -> FloatArray:
    """Of each, such as 0.01, if all have a fixed number of decimals, or three or more digits."""

    def coarsest(units: FloatArray) -> FloatArray:
        for step in (units / 10**k for k in range(7)):
            gaps = abs(np.round(values / step) * step - values)
            if not (gaps > 1e-7 * abs(values)).any():  # which allows for single precision
                return np.asarray(step)
        return np.zeros_like(values)

    leading = 10 ** np.floor(np.log10(abs(values) + 1e-300))
    return np.asarray(np.fmax(coarsest(np.ones_like(values)), coarsest(leading / 100)))
