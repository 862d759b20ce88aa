"""A user's program, written against release ebb3c4a. program3.json is what it printed there."""

import contextlib
import importlib
import io
import json
import pathlib

import numpy as np

import colormeasures as cm
from colormeasures import cli
from colormeasures.evaluation import delta_e, evaluate
from colormeasures.evaluation.reading import read_experiment
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import rows_in_words

EXAMPLE = pathlib.Path(__file__).with_name("example1.csv")
MODULES = """axes conversions datasets experiment models.formulas models.metric
models.own_formula models.predictions models.predictors output.formats output.grids
output.overlay output.overlay_plot output.ranking_plot output.ranking_text output.rows
output.stored reading.advice reading.cells reading.checks reading.comments reading.extents
reading.finding reading.header reading.illumination reading.kinds reading.meaning reading.naming
reading.ods reading.options reading.rows reading.shapes reading.sheet reading.sources
reading.splitting reading.text reading.typed reading.words reading.workbooks reading.xlsx running
scores.agreement scores.centres scores.deletions scores.f_tests scores.intervals scores.measures
scores.parts scores.ranking scores.records scores.repeats scores.scoring scores.two_step
scores.units scores.values spaces whites"""


def command(*flags):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        cli.main(list(map(str, flags)))
    return text.getvalue()


for name in MODULES.split():
    importlib.import_module(f"colormeasures.evaluation.{name}")
out = {"words": rows_in_words([2, 3])}
out["read"] = read_experiment(EXAMPLE, Options.of(white="C")).first[0]
out["lch"] = delta_e("din99:ke=2,kch=0.5", [50, 20, 30], [51, 22, 35], space="cielch")

pairs = {
    "Std L*": [50, 50, 60, 60, 70],
    "Std a*": [10, 10, -20, -20, 0],
    "Std b*": [5, 5, 30, 30, -25],
    "dL": [1, 0, 2, -1, 0.5],
    "da": [0, 2, 1, 1, -2],
    "db": [1, 1, 0, 3, 1],
    "seen": [1.3, 1.8, 2.1, 2.0, 1.9],
    "weight": [1, 2, 1, 3, 1],
    "centre": list("aabbc"),
    "subset": list("xyxyy"),
}
results = evaluate(pairs, ["cielab", "cmc:l=1,c=1"], columns={"dV": "seen"}, parts=True)
out["offsets"] = results, results.tests
flags = "--dataset=combvd", "--columns=weight=", "--intervals", "--format=json"
printed = json.loads(command("evaluate", *flags))
out["intervals"] = [
    [x for x in printed[key] if x["measure"] == "stress"] for key in ("results", "differences")
]

results = evaluate(dataset="rit-dupont", models=["cielab", "cie94"], two_step=True, intervals=True)
offsets = np.array([[2, 0], [0, 1], [2, 1], [-2, 1]])
out["two steps"] = (
    [x for x in results if x["measure"] == "d_ev"],
    results.fits[:2],
    cm.fit_tensor(offsets, [1, 1, 1.4, 1.5], weights=[1, 2, 1, 1], loss="stress"),
)
out["audit"] = [command("audit", x).splitlines()[0] for x in ("47", "stress_pooled", "only_d_ev")]
print(json.dumps(out, default=lambda x: x.tolist()))
