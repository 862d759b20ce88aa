"""A user's program, written against release 97ed6e9. program6.json is what it printed there."""

import json
import warnings

import numpy as np

from colormeasures.evaluation import delta_e, evaluate
from colormeasures.evaluation.output.ranking_text import AFTER_TWO_STEPS, RIVALS
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.survey import A1, SMALL, Address, limit_rows
from colormeasures.evaluation.scores.offsets import determine_a_tensor
from colormeasures.paper import plots

warnings.simplefilter("ignore")

out = {"names": [str(A1), str(Address(2, 3)), SMALL, limit_rows(iter([]), b"<", b">", 1)]}
out["rivals"] = [RIVALS["stress"], AFTER_TWO_STEPS, determine_a_tensor(np.eye(2))]
out["options"] = Options(("cmc",), "D50", (), None, None).models
with plots.style():
    pages = plots.page(7), plots.page(7, 12), plots.with_lower_panel(9)[0]
out["pages"] = [page.get_size_inches().tolist() for page in pages]


def by_rows(first, second, white):
    y = white[:, 1][:, None]
    return np.linalg.norm(np.cbrt(first / y) - np.cbrt(second / y), axis=1)


out["functions"] = [
    evaluate(dataset="bfd-p", models=by_rows)[0],
    float(delta_e(lambda a, b, white: abs(a[1] - b[1]) / white[1], [9, 20, 9], [9, 22, 9])),
]

colours = {"Ref": [[50, 60, 70], [10, -20, 0], [5, 30, -25]]}
colours["Sam"] = [[51, 62, 70.5], [10, -19, -2], [6, 30, -24]]
pairs = {f"{role}_{q}": x for role, lab in colours.items() for q, x in zip("Lab", lab)}
out["pairs"] = evaluate(pairs | {"dV": [1.3, 2.1, 1.9]}, "cmc")
print(json.dumps(out))
