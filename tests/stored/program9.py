"""A user's program, written against release f44a45b. program9.json is what it printed there."""

import io
import json
import warnings
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from colormeasures import cli
from colormeasures.evaluation import delta_e, evaluate, metric_tensor

warnings.simplefilter("ignore")


def roots(a, b, white, k=1):
    return np.linalg.norm(np.cbrt(a / white) - np.cbrt(b / white), axis=-1) ** k


def seen(a, b, white, la, yb):
    return roots(a, b, white, k=la / (la + yb))


def cielab(a, b, white):
    return roots(a / white[1], b / white[1], white / white[1])


out = {"viewing": [evaluate(dataset=name, models=seen) for name in ("witt", "combvd")]}
labelled = {"mine": partial(roots, k=0.7), "CIE": "ciede2000"}
out["labels"] = evaluate(dataset="witt", models=labelled)
out["same name"] = evaluate(dataset="witt", models=["cielab", cielab])
out["keys"] = evaluate(dataset="witt", models={"cmc:l=1,c=1": "CMC", "cielab": "CIELAB"})
out["one pair"] = float(delta_e(seen, [9, 20, 9], [9, 22, 8]))
out["tensors"] = metric_tensor(roots, [50, 10, 10]).diagonal().tolist()

with TemporaryDirectory() as folder:
    path = Path(folder, "a.csv")
    path.write_text("dV,x1,y1,x2,y2,Y\n1,.3,.3,.31,.3,20\n2,.4,.3,.4,.32,30\n2,.2,.3,.21,.31,9\n")
    out["one Y"] = evaluate(path, columns="Y1=Y,Y2=Y", white="C")
    path.write_text("CIELAB\ndV,dE76,dE00\n1,,2\n2,3,3\n4,5,9\n")
    out["caption"] = evaluate(path, columns="dE76=")
    out["column as a key"] = evaluate(path, {"dE00": "CIEDE2000"}, columns="dE76=")
    for k in 1, 2:
        Path(folder, str(k)).mkdir()
        Path(folder, f"{k}/params.py").write_text(f"K = {k}\n")
        source = "from params import K\ndef f(a, b, white):\n    return (abs(a - b) ** K).sum(1)\n"
        Path(folder, f"{k}/my.py").write_text(source)
    files = {f"{folder}/1/my.py:f": "CIELAB", f"{folder}/2/my.py:f": "CMC"}
    out["files"] = [row["value"] for row in evaluate(dataset="witt", models=files)]

with redirect_stdout(io.StringIO()) as printed:
    cli.main(["evaluate", "--dataset", "leeds", "--dataset", "witt", "--format", "json"])
out["last set"] = json.loads(printed.getvalue())["results"]
print(json.dumps(out))
