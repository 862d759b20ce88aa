"""A user's program, written against release 79d08f0. program8.json is what it printed there."""

import json
import warnings
from functools import partial, update_wrapper
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from colormeasures import cli
from colormeasures.evaluation import datasets, delta_e, evaluate
from colormeasures.evaluation.models.own_formula import load, passed
from colormeasures.evaluation.models.predictions import stimuli_of

warnings.simplefilter("ignore")


def roots(a, b, white, la=20, yb=20):
    return np.linalg.norm(np.cbrt(a / white) - np.cbrt(b / white), axis=-1) ** (la / yb)


def seen(a, b, white, la, yb):
    return roots(a, b, white, la, yb)


functions = [
    roots,
    update_wrapper(partial(seen, la=10, yb=20), seen),
    lambda a, b, whites: roots(a, b, whites[0]),
    lambda a, b, whites: roots(a, b, whites.mean(axis=0)),
    lambda a, b, whites: roots(a, b, whites[:, 1:2]),
    lambda *arrays: [roots(*row) for row in zip(*arrays)],
]
out = {"functions": [evaluate(dataset="witt", models=x)[0] for x in functions]}
out["one pair"] = [float(delta_e(x, [9, 20, 9], [9, 22, 8])) for x in functions]
out["from 0 to 1"] = float(delta_e("cielab", [0.3, 0.2, 0.1], [0.3, 0.22, 0.1]))
out["keys"] = evaluate(dataset="witt", models={"cielab": "red", "cmc": "blue"})
out["labels"] = evaluate(dataset="witt", models=["cielab", roots, roots])
witt = stimuli_of(datasets.load("witt"))
out["signed"] = float(passed(lambda *xyz: -roots(*xyz), "mine", True)(witt).sum())

with TemporaryDirectory() as folder:
    path = Path(folder, "a.csv")
    out["tables"] = []
    for header in "dE,,\nmine,theirs,dV", "weight\n,dE,dV", "dE76\n,dE00,dV":
        path.write_text(f"{header}\n1,2,3\n2,2,1\n4,5,7\n")
        out["tables"].append(evaluate(path))
    path.write_text("dV,L1,a1,b1,L2,a2,b2,dE76,dE00\n1,50,3,4,52,0,6,,\n2,50,3,4,51,9,6,,\n")
    out["no columns of ΔE"] = evaluate(path, columns="dE=")
    Path(folder, "fitted.py").write_text("K = 2\n")
    source = "from fitted import K\ndef f(a, b, white):\n    return (abs(a - b) ** K).sum(axis=1)\n"
    Path(folder, "my.py").write_text(source)
    out["file"] = float(load(Path(folder, "my.py"), "f")(witt).sum())
    run = ["fig1_ellipse", "-kj1", "--directory", folder, "--quiet"]
    out["reproduce"] = [cli.main(["reproduce", *run]), len(list(path.parent.glob("results/*")))]
print(json.dumps(out))
