"""The look that all plots share, and saving them so that two runs give the same bytes."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import ceil
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D

from colormeasures._outputs.files import replacing
from colormeasures._outputs.tables import Table

WIDTH_CM, FULL_WIDTH_CM = 10, 18  # of the paper's figures, and of a journal's page
# Okabe and Ito's colours stay apart under colour-vision deficiency. Their vermilion looks
# orange, so a true red replaces it, dark enough to differ from the green in lightness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2", "#C4000F", "#009E73", "#E69F00", "#CC79A7", "#56B4E9",
)  # fmt: skip
COLOURS = BLUE, RED, GREEN, PURPLE, ORANGE, SKY
# Dates would make two runs differ.
METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
}
MARGIN_CM = 0.1  # that a legend leaves on each side
LAYOUTS = 5  # the most that are tried
GLYPH = r"Glyph (\d+) .*missing from"  # how Matplotlib warns


@dataclass(frozen=True)
class Look:
    """The config's `style`."""

    width_cm: float = WIDTH_CM
    additions: bool = True


DEFAULT = Look()
# A context, like Matplotlib's own style, so that it reaches any `draw(table)`.
LOOK = ContextVar("look", default=DEFAULT)


@contextmanager
def style(look: Look = DEFAULT) -> Iterator[None]:
    """The shared style, whatever the user's matplotlibrc."""
    token = LOOK.set(look)
    try:
        with matplotlib.style.context(["default", Path(__file__).with_name("style.mplstyle")]):
            yield
    finally:
        LOOK.reset(token)


def laid_out(figure: Figure) -> Figure:
    """Once for all formats. A figure that keeps a layout engine is drawn twice for each."""
    inside = figure.bbox_inches.padded(-0.02)
    # The margins are measured before the axes move. Those of a fixed aspect then need more room.
    for _ in range(LAYOUTS):
        ConstrainedLayoutEngine().execute(figure)
        if all(inside.contains(x, y) for x, y in figure.get_tightbbox().corners()):
            break
    return figure


def save(
    draw: Callable[[Table], Figure], table: Table, paths: Iterable[str | Path], look: Look = DEFAULT
) -> str | None:
    """A warning, if the font lacks some characters. Matplotlib would give several for each."""
    with style(look), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", GLYPH)
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")  # their script
        figure = laid_out(draw(table))
        for path in paths:
            kind = Path(path).suffix[1:].lower()
            with replacing(path) as scratch:
                figure.savefig(scratch, format=kind, metadata=METADATA[kind])
    lacking = set()
    for x in caught:
        if glyph := re.match(GLYPH, str(x.message)):
            lacking.add(chr(int(glyph[1])))
        else:
            warnings.showwarning(x.message, x.category, x.filename, x.lineno)
    if not lacking:
        return None
    listed = ", ".join(map(repr, sorted(lacking)))
    return f"the plot's font lacks {listed}, and shows a box for each in a model's name."


def page(height_cm: float, width_cm: float | None = None) -> Figure:
    """Without a width, it has that of the style, and `height_cm` is its height at 10 cm."""
    if width_cm is None:
        width_cm = LOOK.get().width_cm
        height_cm *= (width_cm / WIDTH_CM) ** (2 / 3)  # less, as the type keeps its size
    return Figure(figsize=(width_cm / 2.54, height_cm / 2.54))


def key(label: str, **line: Any) -> Line2D:
    return Line2D([], [], label=label, **{"color": "black", **line})


def width_cm_of(artist: Artist) -> float:
    assert artist.figure
    return artist.get_window_extent().width / artist.figure.dpi * 2.54


def legend(figure: Figure, columns: int, handles: Sequence[Artist] | None = None) -> None:
    """Above the axes, where no choice of parameters can put a curve. It wraps to fit the page."""
    handles = handles or figure.axes[0].get_legend_handles_labels()[0]
    room = figure.get_figwidth() * 2.54 - 2 * MARGIN_CM
    drawn = figure.legend(handles=handles, loc="outside upper center", ncols=columns)
    planned = drawn.get_window_extent().height
    while columns > 1 and width_cm_of(drawn) > room:
        drawn.remove()
        columns = ceil(columns / 2)  # so that the entries of a column stay together
        drawn = figure.legend(handles=handles, loc="outside upper center", ncols=columns)
    more = drawn.get_window_extent().height - planned
    figure.set_figheight(figure.get_figheight() + more / figure.dpi)
