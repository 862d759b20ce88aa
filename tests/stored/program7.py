"""A user's program, written against release 14233cb. program7.json is what it printed there."""

import json
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from colormeasures import cli
from colormeasures.evaluation import datasets, delta_e, evaluate
from colormeasures.evaluation.models.own_formula import passed
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.reading.mentions import has_ten_degrees, illuminants_in
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.scores.fits import fit_centres
from colormeasures.evaluation.scores.offsets import offsets_of
from colormeasures.evaluation.scores.reliability import LIMIT, MODEL, on_reliability
from colormeasures.evaluation.scores.two_step import first_step

warnings.simplefilter("ignore")

out = {"mentions": [illuminants_in("D50 or illuminant C"), has_ten_degrees("CIE 1964")]}
out["options"] = Options(("cmc",), "D50", (), None, None, True).has_function

pairs = datasets.load("macadam1942-raw")
offsets, centres = offsets_of(pairs, True), pairs.centres.members()
fitted, _ = fit_centres(pairs, offsets, centres)
notes = on_reliability(pairs, offsets, centres, fitted, "No floor.")
out["checks"] = [LIMIT, MODEL, [x.warning for x in notes], len(first_step(pairs, True).fits)]
out["two steps"] = evaluate(dataset="witt", models="cmc", two_step=True, one_lightness=False)


def relative_to(part):
    return lambda a, b, white: np.linalg.norm(np.cbrt(a / part(white)) - np.cbrt(b / 100), axis=1)


functions = [relative_to(part) for part in (lambda white: white[1], np.max, np.sum, np.array)]
out["functions"] = [evaluate(dataset="bfd-p", models=x)[0] for x in functions]
out["one pair"] = [float(delta_e(x, [9, 20, 9], [9, 22, 9])) for x in functions]
out["passed"] = float(passed(functions[0], "mine")(stimuli_of(pairs)).sum())

ROWS = "1.3,50,10,5,1,0,1\n2.1,60,-20,30,2,1,0\n1.9,70,0,-25,0.5,-2,1\n"
with TemporaryDirectory() as folder:
    path = Path(folder, "a.csv")
    path.write_text(f",Control sample,,,Difference\ndV,L*,a*,b*,dL*,da*,db*\n{ROWS}")
    advised = "L1=sample L*,a1=sample a*,b1=sample b*"
    out["roles"] = [evaluate(path, "cmc", columns=x)[0] for x in ((), advised)]
    run = ["fig1_ellipse", "--directory", folder, "fig3_discrete", "-j", "1", "--quiet"]
    out["reproduce"] = [cli.main(["reproduce", *run]), len(list(path.parent.glob("results/*")))]
print(json.dumps(out))
