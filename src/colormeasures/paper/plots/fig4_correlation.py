"""Figure 4. One minus the correlation of the radii of two equal ellipses. Unless they are aligned,
it does not vanish as they become circles, where it is undefined.
"""

from itertools import cycle
from math import radians

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import COLOURS, DASHES, delta_axis, in_pi, legend, page


def draw(table: Table) -> Figure:
    figure = page(7.5)
    axes = figure.subplots()
    angles = {float(case.split("=")[1]): case for case in table.distinct("case")}
    # The widest angle comes first, so that π/2 is solid blue as in the paper.
    for degrees, colour, line in zip(sorted(angles, reverse=True), cycle(COLOURS), cycle(DASHES)):
        label = rf"$\Delta\theta={in_pi(radians(degrees))}$"
        axes.plot(*table.curve(angles[degrees], "r_bar"), color=colour, ls=line, label=label)
    axes.set(ylabel=r"$\bar r=1-r$", ylim=(0, 2.05))
    delta_axis(axes, r"$\delta_\lambda=\delta_\gamma$")
    legend(figure, 3)
    return figure
