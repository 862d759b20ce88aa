"""Models against an experiment, a panel a model."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse

from colormeasures._outputs.style import (
    BLUE,
    FULL_WIDTH_CM,
    RED,
    WIDTH_CM,
    key,
    legend,
    page,
    width_cm_of,
)
from colormeasures._outputs.tables import Table

AXES = {"xy": ("$x$", "$y$"), "xyY": ("$x$", "$y$"), "uv": ("$u'$", "$v'$")}
LABELS_CM = 1.1  # of a panel's width, which its ticks and labels take


def draw(table: Table) -> Figure:
    scores = table.metadata["scores"]
    # Metadata keys are sorted, which breaks ties by name.
    models = sorted(scores, key=lambda model: round(scores[model], 6))
    across = 2 if len(models) == 4 else min(len(models), 3)
    down = ceil(len(models) / across)
    width = WIDTH_CM if across == 1 else FULL_WIDTH_CM
    has_locus = bool(table.select(case="spectrum"))
    aspect = 1.1 if has_locus else 1
    figure = page(1.2 + down * (width - 0.3) / across * aspect, width)
    x_label, y_label = _labels(table)
    for k, model in enumerate(models):
        axes = figure.add_subplot(down, across, k + 1)
        _panel(axes, table, model)
        _title(axes, table.metadata.get("titles", {}).get(model, model), width / across - LABELS_CM)
        if k + across >= len(models):  # no panel is below it
            axes.set_xlabel(x_label)
        if k % across == 0:
            axes.set_ylabel(y_label)
    legend(figure, 2, _keys(table, models[0]))
    return figure


def _has_pairs(table: Table) -> bool:
    return table.metadata["kind"] in ("pairs", "differences")


def _labels(table: Table) -> tuple[str, str]:
    if _has_pairs(table):
        return r"$F\,\Delta E$", r"$\Delta V$"
    return AXES.get(table.metadata["space"], ("$a^*$", "$b^*$"))


def _panel(axes: Axes, table: Table, model: str) -> None:
    if _has_pairs(table):
        _pairs(axes, table, model)
        symbol, height = "STRESS", 0.04
    else:
        _ellipses(axes, table, model)
        symbol, height = "$d_{ev}$", 0.9
    score = f"{symbol} = {table.metadata['scores'][model]:.3f}"
    axes.text(0.97, height, score, ha="right", transform=axes.transAxes)
    axes.set_aspect("equal")
    axes.grid(False)


def _title(axes: Axes, text: str, room_cm: float) -> None:
    title = axes.set_title(text, loc="left", parse_math=False)  # a user's label is text
    while (width := width_cm_of(title)) > room_cm:
        text = text[: int(len(text) * room_cm / width)]
        title.set_text(f"{text}…")


def _keys(table: Table, model: str) -> list[Line2D]:
    about = table.metadata
    shown = len(table.select(case=model, measure="delta_e" if _has_pairs(table) else "a"))
    part = f", {shown} of {about['count']}" if shown < about["count"] else ""
    if _has_pairs(table):
        return [
            key(f"pairs{part}", color=BLUE, ls="", marker="."),
            key("perfect agreement", lw=0.6),
        ]
    what = "observed sections" if about["kind"] == "ellipsoids" else "observed"
    observed = key(f"{what} ×{about['magnification']:g}{part}", color=BLUE)
    return [observed, key("model, at one scale", color=RED, ls="--")]


def _pairs(axes: Axes, table: Table, model: str) -> None:
    e, v = (table.curve(model, name)[1] for name in ("delta_e", "delta_v"))
    top = 1.05 * max(row["value"] for row in table.rows)
    axes.plot(e, v, ".", color=BLUE, ms=4 if len(e) < 100 else 2, mew=0, alpha=0.7)
    axes.plot([0, top], [0, top], color="black", lw=0.6)
    axes.set(xlim=(0, top), ylim=(0, top))


def _ellipses(axes: Axes, table: Table, model: str) -> None:
    centres = list(zip(*(table.curve("observed", name)[1] for name in "xy")))
    size = 2 * table.metadata["magnification"]
    for case, colour, line in ("observed", BLUE, "-"), (model, RED, (0, (3, 1))):
        shapes = zip(centres, *(table.curve(case, name)[1] for name in ("a", "b", "angle")))
        # Rounded far below a pixel, so that the error of a model's tensor moves none.
        patches = [
            Ellipse(xy, float(f"{size * a:.3e}"), float(f"{size * b:.3e}"), angle=round(angle, 1))
            for xy, a, b, angle in shapes
        ]
        axes.add_collection(PatchCollection(patches, fc="none", ec=colour, ls=line, lw=0.8))
    x, y = (table.curve("spectrum", name)[1] for name in "xy")
    if x:
        axes.fill(x, y, fc="none", ec="0.45", lw=0.5, zorder=0.9)
    if x and table.metadata["space"] == "uv":
        axes.set(xlim=(-0.02, 0.65), ylim=(-0.02, 0.65))
    elif x:
        axes.set(xlim=(-0.02, 0.78), ylim=(-0.03, 0.87))
        axes.set(xticks=[0, 0.2, 0.4, 0.6], yticks=[0, 0.2, 0.4, 0.6, 0.8])
    else:
        axes.margins(0.1, 0.2)
        axes.set_adjustable("datalim")
        axes.autoscale_view()
