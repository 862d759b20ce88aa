"""Figure 8, an addition to the paper. (a) to (c): every measure of an ellipsoid h against a ball,
along the paths of Figure 7. (d): how STRESS changes when the same pair is written as √h and its
inverse. For ellipses that change is zero.
"""

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import PATHS, TRANSFORMED, delta_axis, legend, mark_addition, page


def draw(table: Table) -> Figure:
    figure = page(11.5)
    *panels, change = figure.subplots(2, 2, sharex=True).flat
    for axes, letter, (case, (title, dashes)) in zip(panels, "abc", PATHS.items()):
        for name, (label, line) in TRANSFORMED.items():
            axes.plot(*table.curve(case, name), label=label, **line)
        axes.set_title(f"({letter}) {title}")
        change.plot(*table.curve(case, "stress_change"), "k", ls=dashes, label=f"({letter})")
    for axes in panels:
        axes.set(ylim=(0, 1.05 * max(row["value"] for row in table.rows)))
    for axes in panels[::2]:
        axes.set_ylabel("difference measure")
    for axes in panels[2], change:
        delta_axis(axes, r"$\delta$", ticks=2)
    change.set_title(r"(d) $\mathrm{STRESS}-\mathrm{STRESS}_\mu$")
    change.legend(loc="upper left", handlelength=1.8)
    legend(figure, 3)
    mark_addition(figure)
    return figure
