"""Figure 3. What sampling only two directions does. The radii of the two ellipses in those
directions take the place of ΔE and ΔV. The same pair of ellipses scores anything from zero
upwards, depending on where the sample falls.
"""

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import BLUE, LABELS, LINES, RED, angle_axis, legend, page


def draw(table: Table) -> Figure:
    figure = page(7.5)
    axes = figure.subplots()
    for name, line in LINES.items():
        axes.plot(*table.curve("two_directions", name), color=BLUE, ls=line, label=LABELS[name])
    axes.plot(*table.curve("two_directions", "pf3"), color=RED, label="PF/3", zorder=1.9)
    axes.set(ylabel="measure of the radii in two directions", ylim=(0, None))
    angle_axis(axes, r"first direction $\theta$")
    legend(figure, 5)
    return figure
