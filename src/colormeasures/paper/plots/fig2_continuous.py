"""Figure 2. How the four continuous measures grow with eccentricity. Blue is an ellipse against
itself turned by a right angle. Red is a circular experiment against an elliptical model. The
lower panel, which is ours, separates curves that overlap above.
"""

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
    with_lower_panel,
)


def draw(table: Table) -> Figure:
    figure, main, gap = with_lower_panel(11.5)
    for case, colour in ("perpendicular", BLUE), ("circle", RED):
        for name, line in LINES.items():
            main.plot(*table.curve(case, name), color=colour, ls=line)
            if table.select(case=case, measure=f"{name}_gap"):
                gap.plot(*table.curve(case, f"{name}_gap"), color=colour, ls=line)
    main.set(ylabel="difference measure", ylim=(0, None))
    gap_axis(gap)
    delta_axis(gap, r"$\delta_\lambda$")
    gap.text(0.98, 0.06, "circle: CV = STRESS", color=RED, ha="right", transform=gap.transAxes)
    cases = [
        key(r"perpendicular, $\delta_\gamma=\delta_\lambda$", color=BLUE, lw=4),
        key(r"circle, $\delta_\gamma=0$", color=RED, lw=4),
    ]
    legend(figure, 3, [key(LABELS[name], ls=line) for name, line in LINES.items()] + cases)
    return figure
