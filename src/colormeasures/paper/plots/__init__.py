"""Table to figure. Each figure's module has its caption as docstring, and `draw`."""

from fractions import Fraction
from math import pi
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator, NullLocator

from colormeasures import _moved
from colormeasures._outputs.style import (
    BLUE,
    COLOURS,
    GREEN,
    LOOK,
    RED,
    key,
    laid_out,
    legend,
    page,
    save,
    style,
)

__all__ = ["BLUE", "COLOURS", "GREEN", "RED", "key", "laid_out", "legend", "page", "save", "style"]

_moved.install()

DASHES = "-", "--", "-.", ":", (0, (5, 1.2, 1, 1.2, 1, 1.2))
LINES = {"gamma_bar": "-", "v_ab": "--", "cv": "-.", "stress": ":"}  # as in the paper's captions
LABELS = {"gamma_bar": r"$\bar\gamma$", "v_ab": "$V_{AB}$", "cv": "CV", "stress": "STRESS"}
TRANSFORMED: dict[str, tuple[str, dict[str, Any]]] = {  # a label and a line each
    "gamma_bar": (r"$\bar\gamma_\mu$", {"color": BLUE, "ls": "-"}),
    "v_ab": (r"$V_{AB,\mu}$", {"color": BLUE, "ls": "--"}),
    "cv": (r"$\mathrm{CV}_\mu$", {"color": BLUE, "ls": "-."}),
    "stress": (r"$\mathrm{STRESS}_\mu$", {"color": "black", "ls": ":"}),
    "pant": (r"$\bar R$", {"color": GREEN, "ls": (0, (7, 2))}),
    "d_ev": ("$d_{ev}$", {"color": RED, "lw": 2.2}),
}
PATHS = {
    "diagonal": (r"$\delta_{12}=\delta_{23}=\delta$", "-"),
    "delta_12=0": (r"$\delta_{12}=0,\ \delta_{23}=\delta$", "--"),
    "delta_23=0": (r"$\delta_{12}=\delta,\ \delta_{23}=0$", ":"),
}


def with_lower_panel(height_cm: float) -> tuple[Figure, Axes, Axes]:
    """The paper's panel, and one of ours below it."""
    figure = page(height_cm)
    main, lower = figure.subplots(2, sharex=True, height_ratios=[2.3, 1])
    mark_addition(figure, "The lower panel is an addition to the paper")
    return figure, main, lower


def panels(height_cm: float) -> tuple[Figure, Axes, Axes | None]:
    """As `with_lower_panel`, if the style has our additions. Otherwise the paper's panel alone."""
    if LOOK.get().additions:
        return with_lower_panel(height_cm)
    figure = page(0.72 * height_cm)
    return figure, figure.subplots(), None


def gap_axis(axes: Axes) -> None:
    """For a panel that tells apart the curves that hug STRESS."""
    axes.set(yscale="log", ylabel="gap to STRESS", ylim=(1e-7, 3), yticks=[1e-6, 1e-4, 1e-2, 1])
    axes.yaxis.set_minor_locator(NullLocator())


def mark_addition(figure: Figure, text: str = "An addition to the paper") -> None:
    if LOOK.get().additions:
        figure.supxlabel(text, fontsize=7, style="italic", x=0.99, ha="right")


def delta_axis(axes: Axes, label: str, ticks: int = 5) -> None:
    """From 0 to where the curves end, with a tick there."""
    end = axes.dataLim.x1
    last = end * (1 - 0.5 / ticks)  # the label of a later tick would touch that of the end
    places = [x for x in MaxNLocator(ticks, steps=[1, 2, 5, 10]).tick_values(0, end) if x < last]
    axes.set(xlabel=label, xlim=(0, end))
    axes.set_xticks([*places, end], [f"{x:g}" for x in [*places, end]])


def in_pi(radians: float) -> str:
    """Mathtext, without the dollar signs."""
    share = Fraction(radians / pi).limit_denominator(360)
    if abs(share - radians / pi) > 1e-9:
        return rf"{radians / pi:.3g}\pi"
    top = {0: "0", 1: r"\pi", -1: r"-\pi"}.get(share.numerator, rf"{share.numerator}\pi")
    return top if share.denominator == 1 else f"{top}/{share.denominator}"


def angle_axis(axes: Axes, label: str) -> None:
    low, high = axes.get_xlim()
    step = next((pi / 2**k for k in range(1, 9) if abs(high - low) > 3.9 * pi / 2**k), None)
    if step is None:  # too narrow for fractions of π
        axes.xaxis.set_major_locator(MaxNLocator(4))
        axes.set_xlabel(f"{label} (rad)")
        return
    axes.xaxis.set_major_locator(MultipleLocator(step))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"${in_pi(x)}$"))
    axes.set_xlabel(label)
