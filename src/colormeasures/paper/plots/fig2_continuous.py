"""Figure 2. How the four continuous measures grow with eccentricity. Blue is an ellipse against
itself turned by a right angle. Red is a circular experiment against an elliptical model, where
CV is STRESS. The lower panel, which is ours, separates curves that overlap above.
"""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import (
    BLUE,
    LABELS,
    LINES,
    RED,
    delta_axis,
    gap_axis,
    key,
    legend,
    panels,
)

CASES = {"perpendicular": BLUE, "circle": RED}


def draw(table: Table) -> Figure:
    figure, main, gap = panels(11.5)
    for case, colour in CASES.items():
        for name, line in LINES.items():
            main.plot(*table.curve(case, name), color=colour, ls=line)
    main.set(ylabel="difference measure", ylim=(0, None))
    if gap:
        _gaps(gap, table)
    delta_axis(gap or main, r"$\delta_\lambda$")
    cases = [
        key(r"perpendicular, $\delta_\gamma=\delta_\lambda$", color=BLUE, lw=4),
        key(r"circle, $\delta_\gamma=0$", color=RED, lw=4),
    ]
    legend(figure, 3, [key(LABELS[name], ls=line) for name, line in LINES.items()] + cases)
    return figure


def _gaps(axes: Axes, table: Table) -> None:
    for case, colour in CASES.items():
        for name, line in LINES.items():
            if table.select(case=case, measure=f"{name}_gap"):
                axes.plot(*table.curve(case, f"{name}_gap"), color=colour, ls=line)
    gap_axis(axes)
    remark = "circle: CV = STRESS"
    if axes.dataLim.x1 >= 0.95:  # the lowest curve then passes above the corner
        axes.text(0.98, 0.06, remark, color=RED, ha="right", transform=axes.transAxes)
    else:
        axes.set_title(remark, color=RED, loc="right")
