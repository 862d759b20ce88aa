"""A user's program, written against release 6314452. program5.json is what it printed there."""

import json
import warnings

from colormeasures import fit_tensor
from colormeasures.evaluation import delta_e, evaluate
from colormeasures.evaluation.reading.extents import Address
from colormeasures.evaluation.reading.sieve import rows_in_words
from colormeasures.evaluation.whites import agrees, illuminant_in, white_point

warnings.simplefilter("ignore")

out = {"names": [str(Address(3, 27)), rows_in_words([4]), illuminant_in("10°/D65")[0]]}
out["whites"] = [agrees("D50", "D50/10"), white_point("F11").tolist()]
out["delta_e"] = delta_e("cmc", [50, 20, 10], [[51, 21, 10], [50, 20, 10]], space="cielab").tolist()

# An illuminant in the headers of both colours, and another that `white` puts in its place.
colours = {"Std": [[50, 60, 70], [10, -20, 0], [5, 30, -25]]}
colours["Batch"] = [[51, 62, 70.5], [10, -19, -2], [6, 30, -24]]
pairs = {f"{role} {q}*(D50)": x for role, lab in colours.items() for q, x in zip("Lab", lab)}
pairs["dV"] = [1.3, 2.1, 1.9]
out["illuminants"] = [evaluate(pairs, "cieluv", white=white) for white in (None, "A")]

# A row for each of two observers, with a rating of 0.
offsets = 2 * [[2, 0], [0, 1], [2, 1], [-1, 1]]
ratings = [1, 1, 2, 1, 2, 0, 1, 1]
out["fit"] = fit_tensor(offsets, ratings, loss="stress").round(8).tolist()
table = {"L": 8 * [50], "a": 8 * [20], "b": 8 * [10], "dL": 8 * [0], "dV": ratings}
results = evaluate(table | dict(zip(("da", "db"), zip(*offsets))), "cie94", two_step=True)
out["two steps"] = [x for x in results if x["measure"] == "d_ev"], results.fits, results.noise_floor
print(json.dumps(out))
