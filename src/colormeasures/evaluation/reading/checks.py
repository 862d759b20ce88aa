"""Warnings on numbers that cannot be what they claim to be. They change no result."""

from collections.abc import Callable, Iterator

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import (
    ColourPairs,
    Differences,
    Experiment,
    IntArray,
    Note,
    Tensors,
    rows_in_words,
)
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.reading.rows import Columns

FEWEST = 5  # rows, for any to stand out from the rest
SAMPLE = 20_000  # rows, evenly chosen, whose colours are converted for a check
APART = 25  # the factor by which a size exceeds the next
OUT_OF_LINE = 4  # the factor by which ΔE / ΔV differs from its median
SUMMARIES: dict[str, Callable[[FloatArray], float]] = {
    "total": np.sum,
    "mean": np.mean,
    "count": len,
}
ROUNDING = 0.005  # of a printed mean or total
NO_ROWS = np.array([], np.intp)


@np.errstate(all="ignore")  # an absurd value may overflow, and then fails a comparison
def doubts(experiment: Experiment, table: Columns | None = None) -> list[Note]:
    """The checks on columns need the `table`, which a built-in experiment does not have."""
    texts: list[str] = []
    if table is not None:
        texts += [*_unusual_scales(table), *_semi_axes_out_of_order(table), *_summaries(table)]
        texts += _directions(table)
    if isinstance(experiment, Tensors):
        texts += _dominant_tensors(experiment)
    else:
        texts += _doubts_on_pairs(experiment)
    return [Note(text, warning=True) for text in texts]


def sample_of(pairs: ColourPairs) -> slice:
    return slice(None, None, 1 + len(pairs.rows) // SAMPLE)


def _doubts_on_pairs(pairs: Differences | ColourPairs) -> Iterator[str]:
    for name, values in {"ΔV": pairs.observed, **pairs.ready}.items():
        rows = _standing_apart(values)
        if len(rows):
            yield _dominance(pairs.rows[rows], f"{name} is far larger than elsewhere")
            return
    computed = dict(pairs.ready)
    if isinstance(pairs, ColourPairs):
        pairs = pairs.select(sample_of(pairs))
        stimuli = stimuli_of(pairs)
        computed = {"ΔE*ab": np.linalg.norm(stimuli.offsets, axis=1), **pairs.ready}
        yield from _offset_chroma(stimuli.lab[0])
    for name, e in computed.items():
        rows = _standing_apart(e)
        if len(rows) == 0:
            rows = _out_of_line(e, pairs.observed)
        if len(rows):
            yield _dominance(pairs.rows[rows], f"{name} is far out of proportion to ΔV")
            return
    if all(_falls(pairs.observed, e) for e in computed.values()):
        yield (
            "ΔV falls as ΔE grows. If it holds grey-scale grades or similarities, convert them to "
            "differences."
        )


def _dominance(rows: IntArray, why: str) -> str:
    return (
        f"the result is dominated by {rows_in_words(rows)}, where {why}. Look for a code for a "
        "missing value, a lost minus sign or decimal mark, or a summary."
    )


def _standing_apart(sizes: FloatArray) -> IntArray:
    """The few largest, if a gap parts them from the rest and they hold most of Σ size²."""
    if len(sizes) < FEWEST:
        return NO_ROWS
    most = 1 + len(sizes) // 4
    order = np.argpartition(-sizes, most)[: most + 1]
    order = order[np.argsort(-sizes[order])]
    larger, following = sizes[order[:-1]], sizes[order[1:]]
    gaps = (larger > APART * following) & (following > 0)
    gaps &= np.cumsum(larger**2) > sizes @ sizes / 2
    if not gaps.any():
        return NO_ROWS
    return np.sort(order[: np.flatnonzero(gaps)[-1] + 1])


def _out_of_line(e: FloatArray, v: FloatArray) -> IntArray:
    """The rows whose ΔE / ΔV is far off, if they make most of the error at the others' scale."""
    usable = np.flatnonzero((e > 0) & (v > 0))
    if len(usable) < FEWEST:
        return NO_ROWS
    e, v = e[usable], v[usable]
    ratios = np.log(e) - np.log(v)
    middle = np.median(ratios)
    errors = (e / np.exp(middle) - v) ** 2
    # A standard deviation that few rows cannot move.
    spread = 1.48 * np.median(abs(ratios - middle))
    off = abs(ratios - middle) > max(np.log(OUT_OF_LINE), 4 * spread)
    if errors[off].sum() > max(0.75 * errors.sum(), 0.01 * (v @ v)):
        return np.asarray(usable[off])
    return NO_ROWS


def _falls(v: FloatArray, e: FloatArray) -> bool:
    """Clearly, and not by the chance that gives nearly equal ΔV a small slope."""
    if len(v) < FEWEST or np.ptp(v) <= 1e-9 * v.max() or np.ptp(e) <= 1e-9 * e.max():
        return False
    r = np.corrcoef(v, e)[0, 1]
    return bool(r < -0.3 and r**2 * (len(v) - 2) > 9 * (1 - r**2))  # Student's t is below −3


def _dominant_tensors(tensors: Tensors) -> Iterator[str]:
    eigenvalues = np.linalg.eigvalsh(tensors.observed)
    for sizes, what in (
        (eigenvalues[:, 0] ** -0.5, "longer"),
        (eigenvalues[:, -1] ** 0.5, "shorter"),
    ):
        rows = _standing_apart(sizes)
        if len(rows):
            yield _dominance(tensors.rows[rows], f"an axis is far {what} than elsewhere")


def _offset_chroma(lab: FloatArray) -> Iterator[str]:
    """No surface is both this red and this yellow, as every colour is once 128 is added."""
    _, a, b = np.median(lab, axis=0)
    if min(a, b) > 80 and a + b > 200:
        yield (
            "a* and b* lie around 128, as if stored in 8 bits. CIELAB has L* from 0 to 100, and "
            "grey at a* = b* = 0."
        )


def _unusual_scales(table: Columns) -> Iterator[str]:
    """One warning at most, since a wrong scale shows in several columns."""
    for k, slot in sorted(table.layout.slots.items()):
        if slot.coordinate is None:
            continue
        values, (low, high) = table.numbers[k], slot.coordinate.usual
        outside = (values < low) | (values > high)
        if outside.any():
            yield (
                f"{table.place(k).of(outside.argmax())}: {values[outside.argmax()]:g} is outside "
                f"the usual {low:g} to {high:g}, in {outside.sum()} row(s). Look for another "
                "scale, such as 8 bits, or a code for a missing value."
            )
            return
        if slot.coordinate.name == "L" and values.max() <= high / 100:
            yield (
                f"{table.layout.headers[k]} never exceeds {values.max():g}, as if the lightness "
                "were divided by 100. L* runs from 0 to 100."
            )
            return


def _semi_axes_out_of_order(table: Columns) -> Iterator[str]:
    """A plain a may be the shorter axis. One called major may not, and a ratio does not say."""
    if "angle" not in table:
        return
    is_major = table.layout.name("a").quantity == "major"
    advice = "Check the headers."
    if "a/b" in table and (is_major or table.layout.name("a/b").quantity == "ratio"):
        wrong = table["a/b"] < 1
        fault = f"the ratio {table.header('a/b')!r} is below 1"
        advice = "We take it for a/b. If it is b/a, head it so."
    elif "b/a" in table and is_major:
        wrong, fault = table["b/a"] > 1, "the ratio b/a is above 1"
    elif "b" in table and is_major:
        wrong, fault = table["b"] > table["a"], "the minor axis is the longer"
    else:
        return
    if wrong.any():
        yield f"{fault} in {rows_in_words(table.rows[wrong])}. {advice}"


def _directions(table: Columns) -> Iterator[str]:
    """Published tables of tolerances give a unit vector, and its length in another column."""
    offsets = table.layout.kind.offsets
    if not offsets or len(table.rows) < 2:
        return
    lengths = np.linalg.norm([table[slot.key] for slot in offsets], axis=0)
    if abs(lengths - 1).max() < 0.02:  # as after rounding to two decimals
        yield (
            "every offset has length 1, so they may be directions. If so, multiply each by the "
            "distance that was measured along it."
        )


def _summaries(table: Columns) -> Iterator[str]:
    """Below the data, a summary may bear any label or none, and be in proportion."""
    if len(table.rows) < 4:
        return
    columns = [values for values in table.numbers.values() if np.ptp(values[:-1])]
    for name, summary in SUMMARIES.items():
        if len(columns) > 1 and all(
            np.isclose(x[-1], summary(x[:-1]), ROUNDING, 0) for x in columns
        ):
            yield (
                f"row {table.rows[-1]} equals the {name} of the rows above it, and is scored as "
                "data. Remove it if it is a summary."
            )
