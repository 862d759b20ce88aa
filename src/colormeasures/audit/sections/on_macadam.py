"""How large the findings are on real data: MacAdam's 25 ellipses, by the fast code."""

import numpy as np

from colormeasures import continuous, eigenvalue, transformed
from colormeasures._outputs.markup import Grid
from colormeasures.audit import macadam
from colormeasures.audit.claims import Comparison
from colormeasures.audit.sections.table1 import PRECISION
from colormeasures.pooling import Measure, Pooled, pool

TITLES = {"cielab": "CIELAB", "cie94": "CIE94", "ciede2000": "CIEDE2000"}


def in_both_diagrams(measure: Measure, model: str) -> tuple[Pooled, Pooled]:
    """In xy and in u′v′."""
    return pool(measure, *macadam.tensors(model)), pool(measure, *macadam.tensors_in_uv(model))


def stress_ignores_the_diagram() -> list[Comparison]:
    in_xy, in_uv = {}, {}
    for model, title in TITLES.items():
        xy, uv = in_both_diagrams(continuous.stress, model)
        in_xy[title], in_uv[title] = xy.value, uv.value

    def ranking(values: dict[str, float]) -> str:
        return ", ".join(sorted(values, key=lambda title: values[title]))

    says = (
        "On MacAdam's 25 ellipses (white C, Y = 48), continuous STRESS at one F ranks three "
        f"formulas, from best to worst, as {ranking(in_xy)} in xy, and as {ranking(in_uv)} in u′v′."
    )
    return [Comparison(says, in_xy[title], in_uv[title], PRECISION) for title in in_xy]


def local_stress_and_d_ev_ignore_the_diagram() -> list[Comparison]:
    changes = []
    for model in TITLES:
        xy, uv = in_both_diagrams(continuous.stress, model)
        changes.append(abs(uv.local - xy.local).max())
        xy, uv = in_both_diagrams(eigenvalue.d_ev, model)
        changes.append(abs(uv.value - xy.value))
    says = "Each ellipse's own STRESS is the same in both diagrams, and so is d_ev of the set."
    otherwise = "A local STRESS, or d_ev of the set, changes with the diagram."
    return [Comparison(says, 0, float(np.max(changes).round(11)), PRECISION, otherwise=otherwise)]


def by_diagram() -> Grid:
    grid = [["Formula", "STRESS in xy", "STRESS in u′v′", "d_ev in xy", "d_ev in u′v′"]]
    for model, title in TITLES.items():
        stress = in_both_diagrams(continuous.stress, model)
        d_ev = in_both_diagrams(eigenvalue.d_ev, model)
        grid.append([title, *(f"{x.value:.4f}" for x in (*stress, *d_ev))])
    return grid


def reverses_on_macadam() -> list[Comparison]:
    """γ̄ is below STRESS at single ellipses, and above it on the whole set."""
    reversed_at, in_order = {}, []
    for model in macadam.models():
        gamma_bar = pool(continuous.gamma_bar, *macadam.tensors(model))
        stress = pool(continuous.stress, *macadam.tensors(model))
        reversed_at[model] = np.count_nonzero(gamma_bar.local < stress.local)
        if gamma_bar.value > stress.value:
            in_order.append(model)
    total = len(reversed_at)
    fitted = reversed_at.pop(macadam.FITTED)
    others = reversed_at.values()
    says = (
        f"In xy, with each ellipse at its own F, γ̄ is below STRESS at {fitted} of MacAdam's 25 "
        f"ellipses for FMC-1, the one formula that was fitted to them. The other {len(others)} "
        f"models give {min(others)} to {max(others)}. With one F for the whole set, γ̄ exceeds "
        f"STRESS for {len(in_order)} of the {total} models."
    )
    return [Comparison(says, 1, int(fitted), 0, "≥"), Comparison(says, total, len(in_order))]


def after_the_exchange() -> str:
    g, g_ref = macadam.tensors("cie94")

    def change(measure: Measure) -> str:
        return f"from {pool(measure, g, g_ref).value:.4f} to {pool(measure, g_ref, g).value:.4f}"

    return (
        "For CIE94 on MacAdam's ellipses, exchanging model and experiment takes the pooled γ̄_μ "
        f"{change(transformed.gamma_bar)}, and STRESS_μ {change(transformed.stress)}."
    )
