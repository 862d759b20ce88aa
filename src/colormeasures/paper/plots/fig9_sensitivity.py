"""Figure 9, an addition to the paper. γ̄ over STRESS as the experiment departs by δμ from models
of several eccentricities. It is stretched along the model's long axis (solid) or across it
(dashed). The dots are the limits 2√(ab) / (a + b) for equal ellipses. Below the grey line,
STRESS is the larger of the two.
"""

from itertools import cycle

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import COLOURS, delta_axis, key, legend, mark_addition, page


def draw(table: Table) -> Figure:
    figure = page(9)
    axes, cases = figure.subplots(), []
    axes.grid(False)
    for case, colour in zip(table.distinct("case"), cycle(COLOURS)):
        axes.plot(*table.curve(case, "along"), color=colour)
        axes.plot(*table.curve(case, "across"), color=colour, ls="--")
        axes.plot(*table.curve(case, "limit"), "o", color=colour, ms=4, clip_on=False, zorder=3)
        cases.append(key(rf"$\delta_\lambda={case.split('=')[1]}$", color=colour, lw=4))
    axes.set_yticks([1], [""], minor=True)
    axes.yaxis.remove_overlapping_locs = False
    axes.grid(True, which="minor", axis="y", color="0.6")
    axes.set_ylabel(r"$\bar\gamma$ / STRESS")
    delta_axis(axes, r"$\delta_\mu$")
    styles = [
        key("stretched along"),
        key("stretched across", ls="--"),
        key("limit", ls="", marker="o", ms=4),
    ]
    legend(figure, 4, cases + styles)
    mark_addition(figure)
    return figure
