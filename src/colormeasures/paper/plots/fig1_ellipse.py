"""Figure 1. The notation. The long axis of a threshold ellipse makes the angle Δθ with the first
coordinate axis, and the radius OP points in the direction θ. The semi-axes follow from the
eigenvalues γ₁ ≤ γ₂ of the tensor.
"""

from math import cos, degrees, sin

from matplotlib.figure import Figure
from matplotlib.patches import Arc

from colormeasures._outputs.style import LOOK
from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import BLUE, RED, page


def draw(table: Table) -> Figure:
    width_cm = LOOK.get().width_cm
    figure = page(0.75 * width_cm, width_cm)  # a drawing keeps its shape
    axes = figure.subplots()
    axes.set_axis_off()
    axes.set_aspect("equal")
    xs, ys = table.curve("ellipse", "x1")[1], table.curve("ellipse", "x2")[1]
    axes.fill(xs, ys, facecolor=(BLUE, 0.07), edgecolor=BLUE, lw=1.4)
    width, height = 1.25 * max(xs), 1.25 * max(ys)
    axes.set(xlim=(-width, 1.08 * width), ylim=(-height, 1.12 * height))

    def label(text: str, at: tuple[float, float], angle: float, colour: str, gap: float) -> None:
        offset = gap * cos(angle), gap * sin(angle)
        place = {"textcoords": "offset points", "ha": "center", "va": "center"}
        axes.annotate(text, at, offset, color=colour, fontsize=10, **place)  # type: ignore[arg-type]

    arrow = {"arrowstyle": "-|>", "color": "0.35", "lw": 0.6, "shrinkA": 0, "shrinkB": 0}
    for name, tip, angle in ("$x^1$", (width, 0.0), 0), ("$x^2$", (0.0, height), 1.57):
        axes.annotate("", tip, (-tip[0], -tip[1]), arrowprops=arrow)
        label(name, tip, angle, "black", 7)
    label("O", (0, 0), -0.9, "black", 9)
    for case, text, colour, arc, reach in (
        ("long_axis", r"$\gamma_1^{-1/2}$", "black", r"$\Delta\theta$", 0.8),
        ("short_axis", r"$\gamma_2^{-1/2}$", "black", None, 0),
        ("P", "P", RED, r"$\theta$", 0.4),
    ):
        ([angle], [x]), (_, [y]) = table.curve(case, "x1"), table.curve(case, "x2")
        axes.plot([0, x], [0, y], color=colour, marker="o", ms=3, ls="-" if case == "P" else "--")
        if case == "P":
            label(text, (x, y), angle + 0.4, colour, 8)
        else:
            label(text, (0.7 * x, 0.7 * y), angle + 1.57, colour, 13)
        if arc:
            ends = sorted([0, degrees(angle)])
            size = 2 * reach
            axes.add_patch(
                Arc((0, 0), size, size, theta1=ends[0], theta2=ends[1], ec=colour, lw=0.7)
            )
            middle = angle * (0.75 if case == "P" else 0.5)
            label(arc, (reach * cos(middle), reach * sin(middle)), middle, colour, 9)
    return figure
