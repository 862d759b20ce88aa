"""Figure 5. Six measures where the model is the unit circle, with the common slope of the four
averaged ones. The lower panel, which is ours, separates curves that overlap above.
"""

from matplotlib.figure import Figure

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import TRANSFORMED, delta_axis, gap_axis, legend, panels


def draw(table: Table) -> Figure:
    figure, main, gap = panels(11.5)
    for name, (label, line) in TRANSFORMED.items():
        main.plot(*table.curve("transformed", name), label=label, **line)
        if gap and table.select(measure=f"{name}_gap"):
            gap.plot(*table.curve("transformed", f"{name}_gap"), **line)
    asymptote = table.curve("transformed", "asymptote")
    main.plot(*asymptote, color="0.55", lw=0.6, label=r"$\delta_\mu/\sqrt{8}$")
    main.set(ylabel="difference measure", ylim=(0, None))
    if gap:
        gap_axis(gap)
    delta_axis(gap or main, r"$\delta_\mu$")
    legend(figure, 4)
    return figure
