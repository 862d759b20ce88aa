"""Figure 7. An ellipsoid against a ball, along three paths through its two eccentricities. d_ev
is rescaled to start with the slope of V_AB,μ. It is the same on both edges, and V_AB,μ is not.
"""

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import BLUE, PATHS, RED, delta_axis, key, legend, page

MEASURES = {"v_ab": (r"$V_{AB,\mu}$", RED), "d_ev_scaled": (r"$\sqrt{2/5}\ d_{ev}$", BLUE)}


def draw(table: Table) -> Figure:
    figure = page(8.5)
    axes = figure.subplots()
    for name, (_, colour) in MEASURES.items():
        for case, (_, line) in PATHS.items():
            # d_ev is the same on both edges: wider dots show through the dashes.
            axes.plot(
                *table.curve(case, name), color=colour, ls=line, lw=1.9 if line == ":" else 1.1
            )
    axes.set(ylabel="difference measure", ylim=(0, None))
    delta_axis(axes, r"$\delta$")
    paths = [key(label, ls=line) for label, line in PATHS.values()]
    legend(figure, 2, paths + [key(label, color=c, lw=4) for label, c in MEASURES.values()])
    return figure
