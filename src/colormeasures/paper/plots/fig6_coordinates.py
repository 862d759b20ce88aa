"""Figure 6. One pair of ellipses in its own coordinates (blue) and where the model is a circle
(red). STRESS is the same in both, so it is a single curve (black). The lower panel, which is
ours, shows how much the change of coordinates moves each measure.
"""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import (
    BLUE,
    LABELS,
    LINES,
    RED,
    angle_axis,
    key,
    legend,
    panels,
)


def draw(table: Table) -> Figure:
    figure, main, change = panels(12)
    for name, line in LINES.items():
        if name == "stress":  # the same in both coordinates
            main.plot(*table.curve("general", name), color="black", ls=line, lw=1.5, zorder=3)
        else:
            main.plot(*table.curve("general", name), color=BLUE, ls=line)
            main.plot(*table.curve("transformed", name), color=RED, ls=line)
    main.set_ylabel("difference measure")
    if change:
        _changes(change, table)
    angle_axis(change or main, r"$\Delta\theta$")
    cases = [key("general", color=BLUE, lw=4), key("transformed", color=RED, lw=4)]
    legend(figure, 3, [key(LABELS[name], ls=line) for name, line in LINES.items()] + cases)
    return figure


def _changes(axes: Axes, table: Table) -> None:
    for name, line in LINES.items():
        x, difference = table.curve("difference", name)
        if not x:  # a table of the first release
            x, general = table.curve("general", name)
            difference = [a - b for a, b in zip(general, table.curve("transformed", name)[1])]
        axes.plot(x, difference, color="black", ls=line)
    axes.set_ylabel("general minus\ntransformed")
    axes.margins(y=0.12)
