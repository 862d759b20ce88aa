"""Figure 4b, an addition to the paper. The quantity of Figure 4 against the angle between the
ellipses, with its limit for near-circles.
"""

from itertools import cycle

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import COLOURS, DASHES, angle_axis, legend, mark_addition, page


def draw(table: Table) -> Figure:
    figure = page(8)
    axes = figure.subplots()
    limit = r"limit $1-\cos\,2\Delta\theta$"
    axes.plot(*table.curve("limit", "r_bar"), color="0.8", lw=3.5, label=limit)
    cases = [case for case in table.distinct("case") if case != "limit"]
    for case, colour, line in zip(cases, cycle(COLOURS), cycle(DASHES)):
        axes.plot(*table.curve(case, "r_bar"), color=colour, ls=line, label=f"$\\{case}$")
    axes.set(ylabel=r"$\bar r=1-r$", ylim=(0, 2.05))
    angle_axis(axes, r"$\Delta\theta$")
    legend(figure, 3)
    mark_addition(figure)
    return figure
