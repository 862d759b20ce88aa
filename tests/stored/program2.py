"""A user's program, written against release e406e6d. program2.json is what it printed there."""

import contextlib
import importlib
import io
import json
import pathlib

import numpy as np
from colormeasures.evaluation.colours import chromaticity, to_lab, to_xyz
from colormeasures.evaluation.overlay import overlay
from colormeasures.evaluation.plots.overlay import draw

import colormeasures as cm
from colormeasures import cli
from colormeasures.evaluation import (
    MODELS,
    Results,
    datasets,
    evaluate,
    formats,
    published,
    scoring,
)
from colormeasures.evaluation.models import check_name, delta_e, white_point

HERE = pathlib.Path(__file__).parent
EXAMPLE = HERE / "example1.csv"
MODULES = """axes colours datasets formats formulas intervals metric models overlay own_formula
plots plots.overlay plots.ranking predicting published ranking reading reading.cells reading.finding
reading.headers reading.reader reading.sources reading.text reading.workbooks running scoring
two_step user_table"""


def cube_roots(first, second, white):
    return np.linalg.norm(np.cbrt(first / white) - np.cbrt(second / white), axis=-1)


def command(*flags):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        cli.main(["evaluate", *map(str, flags)])
    return text.getvalue()


for name in MODULES.split():
    importlib.import_module(f"colormeasures.evaluation.{name}")
out = {"names": [MODELS[:11], list(published.DATASETS)[:8], scoring.__all__]}
out["count"] = cm.pooling.effective_count([1, 3])
out["models"] = [
    delta_e(model, [0.2, 0.47, 30], [0.21, 0.46, 31], space="uvY", white="D65/10")
    for model in (*MODELS[:11], "cmc:l=1,c=1", "ciede2000:kl=2,power=0.7", cube_roots)
]
xyz = to_xyz(np.array([0.3, 0.35, 20]), "xyY", white_point("F11"))
out["colours"] = chromaticity(xyz, "uv"), to_lab(xyz, white_point("A")), check_name("cmc:l=1")

results = evaluate(
    {"seen": [1, 2, 3, 2], "dE1": [1, 2, 4, 2], "dE2": [2, 1, 5, 3], "subset": list("aabb")},
    ["dE1", "dE2:power=0.7"],
    columns={"dV": "seen"},
    parts=True,
)
out["in memory"] = isinstance(results, Results), results, results.tests
out["dataset"] = evaluate(dataset="combvd", models=["oklab", cube_roots])

# The values of intervals and fits have been corrected since, so these are only their keys.
results = evaluate(EXAMPLE, white="D50", two_step=True, intervals=True, sheet=None, axes=None)
out["keys"] = [list(x[0]) for x in (results, results.tests, results.differences, results.fits)]
out["csv"] = command(EXAMPLE, "--two-step", "--intervals", "--parts", "--format=csv").split()[0]

# tensors2.csv is from --dataset rit-dupont --two-step --save-tensors.
out["tensors"] = json.loads(command(HERE / "tensors2.csv", "--model=cam16-ucs", "--format=json"))

for data in datasets.from_file(EXAMPLE, white="C"), published.load("witt"):
    predicted = scoring.predictions(data, ["cielab", "cmc:l=1"])
    scores = scoring.score(data, predicted, intervals=False, parts=False)
    out[f"{len(data.rows)} rows"] = (
        scores.select(measure="stress"),
        scores.metadata["titles"],
        formats.grid(formats.published(scores), ranked=True),
        json.loads(formats.as_json(scores)),
        len(draw(overlay(data, predicted)).axes),
    )
print(json.dumps(out, default=lambda x: x.tolist()))
