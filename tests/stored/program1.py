"""A user's program, written against release 5e30127. program1.json is what it printed there."""

import contextlib
import dataclasses
import importlib
import io
import json
import pathlib

import numpy as np

import colormeasures as cm
from colormeasures import cli, evaluation

EXAMPLE = str(pathlib.Path(__file__).with_name("example1.csv"))
out = {}
e, v, w = [1.0, 4.0, 2.5, 3.0], [1.0, 2.0, 2.0, 3.5], [1, 2, 1, 1]
for name in "v_ab", "gamma_bar", "cv", "r_bar", "pf3", "stress", "v_m":
    out[name] = getattr(cm.discrete, name)(delta_e=e, delta_v=v, weights=w, axis=-1)
out["at a scale"] = cm.discrete.stress(e, v, scale=cm.optimal_scale(cm.discrete.cv, e, v))
out["by centre"] = cm.pooling.pool(cm.discrete.gamma_bar, e, v, weights=w, centres=list("aabb"))
flat = cm.tensor_from_axes([2, 3], 1, 0.3), cm.tensor_from_eccentricity(0.5, 1.0)
solid = np.array([np.diag([1.0, 4, 9]), np.diag([2.0, 1, 1])]) + 0.3, np.diag([9.0, 1, 4])
for module, names in (
    (cm.continuous, "v_ab gamma_bar cv stress r_bar"),
    (cm.transformed, "v_ab gamma_bar cv stress"),
    (cm.eigenvalue, "d_ev"),
    (cm.geometric, "pant"),
):
    for name in names.split():
        f = getattr(module, name)
        out[f"{module.__name__}.{name}"] = [f(g=g, g_ref=g_ref) for g, g_ref in (flat, solid)]
out["sampled"] = cm.transformed.sampled(*flat, scale=1.2, directions=12)
out["pooled"] = cm.pooling.pool(cm.eigenvalue.d_ev, *solid)
out["tests"] = (
    cm.pooling.f_test_stress(0.3, 0.4, pairs=100, alpha=0.01),
    cm.pooling.f_test_d_ev(0.3, 0.4, points=10, dimension=3),
)
out["fit"] = cm.fit_tensor([[2, 0], [0, 1], [2, 1], [-2, 1]], [1, 1, 1.4, 1.5], weights=w)
for model in "xy", "cielab", "cieluv", "cie94", "cmc", "ciede2000", "cam16-ucs", "fmc1":
    out[model] = (
        evaluation.delta_e(model, [30, 20, 10], [31, 20.5, 10.2], space="XYZ", white="C"),
        evaluation.metric_tensor(model, [0.35, 0.3, 40], space="xy", white=[95, 100, 109]),
    )
for flags in [EXAMPLE], ["--dataset", "macadam1942", "--model", "cmc", "--white", "C"]:
    with contextlib.redirect_stdout(io.StringIO()) as text:
        cli.main(["evaluate", *flags, "--format", "json"])
    out[f"evaluate {len(flags)}"] = json.loads(text.getvalue())
for name in "cells", "datasets", "fit_table", "formats", "headers", "reader", "scoring", "sources":
    importlib.import_module(f"colormeasures.evaluation.{name}")
importlib.import_module("colormeasures.paper.plots.fit")
print(
    json.dumps(
        out, default=lambda x: dataclasses.asdict(x) if dataclasses.is_dataclass(x) else x.tolist()
    )
)
