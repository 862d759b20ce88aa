"""The look that all plots share, and saving them so that two runs give the same bytes."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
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


def style() -> AbstractContextManager[None]:
    """The shared style, whatever the user's matplotlibrc."""
    return matplotlib.style.context(["default", Path(__file__).with_name("style.mplstyle")])


def laid_out(figure: Figure) -> Figure:
    """Once for all formats. A figure that keeps a layout engine is drawn twice for each."""
    ConstrainedLayoutEngine().execute(figure)
    return figure


def save(draw: Callable[[Table], Figure], table: Table, paths: Iterable[str | Path]) -> None:
    with style():
        figure = laid_out(draw(table))
        for path in paths:
            kind = Path(path).suffix[1:].lower()
            with replacing(path) as scratch:
                figure.savefig(scratch, format=kind, metadata=METADATA[kind])


def page(height_cm: float, width_cm: float = WIDTH_CM) -> Figure:
    return Figure(figsize=(width_cm / 2.54, height_cm / 2.54))


def key(label: str, **line: Any) -> Line2D:
    return Line2D([], [], label=label, **{"color": "black", **line})


def legend(figure: Figure, columns: int, handles: Sequence[Artist] | None = None) -> None:
    """Above the axes, where no choice of parameters can put a curve."""
    handles = handles or figure.axes[0].get_legend_handles_labels()[0]
    figure.legend(handles=handles, loc="outside upper center", ncols=columns)
