"""Models against an experiment, a panel a model."""

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

from colormeasures._outputs.style import BLUE, FULL_WIDTH_CM, RED, WIDTH_CM, key, legend, page
from colormeasures._outputs.tables import Table

AXES = {"xy": ("$x$", "$y$"), "xyY": ("$x$", "$y$"), "uv": ("$u'$", "$v'$")}


def draw(table: Table) -> Figure:
    about = table.metadata
    on_pairs = about["kind"] in ("pairs", "differences")
    # Metadata keys are sorted, which breaks ties by name.
    models = sorted(about["scores"], key=lambda model: round(about["scores"][model], 6))
    across = len(models) if len(models) < 3 else 2 if len(models) == 4 else 3
    down = -(-len(models) // across)
    width = WIDTH_CM if across == 1 else FULL_WIDTH_CM
    figure = page(
        1.2 + down * (width - 0.3) / across * (1.1 if table.curve("spectrum", "x")[0] else 1), width
    )
    panels = [figure.add_subplot(down, across, k + 1) for k in range(len(models))]
    labels = AXES.get(about["space"], ("$a^*$", "$b^*$"))
    labels = (r"$F\,\Delta E$", r"$\Delta V$") if on_pairs else labels
    for k, (axes, model) in enumerate(zip(panels, models)):
        (_pairs if on_pairs else _ellipses)(axes, table, model)
        name = about.get("titles", {}).get(model, model)
        name = name if len(name) < 34 else name[:32] + "…"
        score = f"{'STRESS' if on_pairs else '$d_{ev}$'} = {about['scores'][model]:.3f}"
        axes.set_title(name, loc="left", parse_math=False)  # a user's label is text
        axes.text(0.97, 0.04 if on_pairs else 0.9, score, ha="right", transform=axes.transAxes)
        axes.set_aspect("equal")
        axes.grid(False)
        if k + across >= len(models):
            axes.set_xlabel(labels[0])
        if k % across == 0:
            axes.set_ylabel(labels[1])
    shown = len(table.curve(models[0], "delta_e" if on_pairs else "a")[0])
    part = f", {shown} of {about['count']}" if shown < about["count"] else ""
    if on_pairs:
        dots = key(f"pairs{part}", color=BLUE, ls="", marker=".")
        legend(figure, 2, [dots, key("perfect agreement", lw=0.6)])
    else:
        what = "observed sections" if about["kind"] == "ellipsoids" else "observed"
        observed = key(f"{what} ×{about['magnification']:g}{part}", color=BLUE)
        legend(figure, 2, [observed, key("model, at one scale", color=RED, ls="--")])
    return figure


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
