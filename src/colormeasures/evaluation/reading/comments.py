"""Rows that start with #: comments, rows that were commented out, or data."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from colormeasures._numerics.checks import MISSING_LABELS
from colormeasures.evaluation.experiment import Mask
from colormeasures.evaluation.reading.cells import (
    ERROR,
    NUMBER,
    are_blank,
    are_numbers,
    matches,
    strings,
)
from colormeasures.evaluation.reading.sheet import Batch, Cells

VALUE = rf"^\s*({NUMBER}|#\S*|{'|'.join(MISSING_LABELS)})\s*$"  # or what stands in for one
TAG = r"^\s*#(\d+|[0-9a-fA-F]{6})\s*$"  # a number or a hexadecimal colour


@dataclass(frozen=True)
class Marked:
    """The rows of a batch that start with #. Those in none of these are plainly data."""

    comments: Mask
    commented_out: Mask  # probably; they are skipped with a warning
    doubtful: Mask  # probably data; they are scored with a warning


def sort_out(batch: Batch, numeric: list[int], width: int) -> Marked | None:
    """None if no row starts with #. Under the header `pair,dV,dE`, beside a row `P1,1,2`:

    | The row | Is | Because |
    | --- | --- | --- |
    | `# seen twice,,` | a comment | it has no numbers where a row has them |
    | `#P13,5,2` | commented out | without its # the label has the form of P1 |
    | `# red,5,2` | commented out | a space follows the # |
    | `#red,5,2` | doubtful | it may be either |
    | `#7,5,2`, `#ff0000,5,2` | data | labels are often written so |
    | `#N/A,5,2` | data | this is a spreadsheet's error |
    """
    first = batch.columns[0]
    if first.type != "string":
        return None
    marked = matches(first, r"^\s*#")
    if not marked.any():
        return None
    errors = matches(first, rf"^\s*{ERROR}\s*$")  # these are data, to be refused if they are used
    like_rows = marked & ~errors & _hold_values(batch, numeric, width)
    comments = marked & ~errors & ~like_rows
    nowhere = np.zeros_like(marked)
    unmarked = first.filter(~marked & ~are_blank(first))
    if 0 not in numeric and len(unmarked) == 0:  # every label starts so
        return Marked(comments, nowhere, nowhere)

    rest = pc.replace_substring_regex(strings(first), r"^\s*#+\s*", "")
    commented_out = matches(first, r"^\s*(#+\s|#$)") | np.asarray(
        pc.is_in(_form(rest), _form(unmarked))
    )
    if 0 in numeric:  # a number or prose, where an error is one word
        commented_out |= are_numbers(rest) | matches(rest, r"\s")
    doubtful = like_rows & ~commented_out & ~matches(first, TAG)
    return Marked(comments, like_rows & commented_out, doubtful)


def _form(labels: Cells) -> Cells:
    """P1 and P13 have the same."""
    return pc.replace_substring_regex(labels, r"\d+", "0")


def _hold_values(batch: Batch, numeric: list[int], width: int) -> Mask:
    """Whether the other numeric columns are filled as in a row of data, faults and all.

    Half of them must hold a value, and at most a quarter words. So `#P1,5,,NA,x` does, and a
    comment that its commas have split, as in `# in 2024, 12, all young, trained, paid`, does not.
    """
    others = [batch.columns[k] for k in numeric if k != 0]
    values = np.sum([matches(cells, VALUE) for cells in others], axis=0)
    blanks = np.sum([are_blank(cells) for cells in others], axis=0)
    words = len(others) - values - blanks
    like_rows: Mask = (2 * values >= len(others)) & (4 * words <= len(others))
    if width in batch.columns:  # a number past the header is no row of this table
        like_rows &= ~are_numbers(batch.columns[width])
    return like_rows
