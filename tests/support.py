"""What several test files share: the measures, their references, and random tensors."""

import re
from pathlib import Path

import numpy as np
import yaml
from hypothesis import strategies as st
from mpmath import mp

import colormeasures as cm
from colormeasures.evaluation.conversions import colour_science
from colormeasures.evaluation.reading import read_experiment
from colormeasures.evaluation.reading.options import Options
from colormeasures.reference import measures as exact
from colormeasures.reference.quadrature import precision

ROOT = Path(__file__).parents[1]
CONFIG = yaml.safe_load((ROOT / "workflow/config.yaml").read_bytes())
FOUR = "v_ab", "gamma_bar", "cv", "stress"
MEASURES = (
    {f"continuous.{name}": getattr(cm.continuous, name) for name in (*FOUR, "r_bar")}
    | {f"transformed.{name}": getattr(cm.transformed, name) for name in FOUR}
    | {"d_ev": cm.eigenvalue.d_ev, "pant": cm.geometric.pant}
)


def prose(name):
    """A committed page on one line, in which a test can look for what it has measured."""
    return " ".join((ROOT / name).read_text("utf-8").split())


def manual_formulas():
    """The source of the formulas that the manual shows, and its names."""
    blocks = re.findall(r"```python\n([^`]*)```", (ROOT / "docs/comparing.md").read_text("utf-8"))
    source = "".join(block for block in blocks if "evaluate" not in block)
    colour_science()  # a plain import would leave NumPy printing 12 digits
    exec(source, names := {})
    return source, names


def assert_close(value, expected, rtol=1e-12, atol=1e-13, name=""):
    np.testing.assert_allclose(value, np.array(expected, float), rtol, atol, err_msg=name)


def assert_exact(g, g_ref, scale=None, rtol=1e-12, skip=()):
    """Every measure against its definition in mpmath."""
    with precision(17):
        pair = mp.matrix(np.asarray(g).tolist()), mp.matrix(np.asarray(g_ref).tolist())
        f = scale and mp.mpf(scale)
        expected = {"d_ev": exact.d_ev(*pair, f), "pant": exact.pant(*pair, f)}
        for family in {"continuous", "transformed"} - set(skip):
            pairs = getattr(exact, family)(*pair)
            expected |= {f"{family}.{name}": getattr(pairs, name)(f) for name in FOUR}
            if family == "continuous" and not scale:
                expected["continuous.r_bar"] = pairs.r_bar()
    for name, value in expected.items():
        assert_close(
            MEASURES[name](g, g_ref, **{"scale": scale} if scale else {}), value, rtol, name=name
        )


generators = st.integers(0, 2**32).map(np.random.default_rng)


def rotation(rng, n):
    return np.linalg.qr(rng.normal(size=(n, n)))[0]


def congruent(a, g):
    product = a @ g @ a.T
    return (product + product.T) / 2


def tensor(rng, n=2, low=1.01, high=10):
    """With an axis ratio between `low` and `high`."""
    ratio = np.exp(rng.uniform(np.log(low), np.log(high)))
    axes = ratio ** np.array([0, 1, rng.uniform()])[:n] * 10 ** rng.uniform(-1, 1)
    return congruent(rotation(rng, n), np.diag(axes**-2))


def nudged(rng, g, size):
    """`g` deformed by a relative `size`, and rescaled."""
    a = np.linalg.cholesky(g) @ (np.eye(len(g)) + size * rng.uniform(-1, 1, g.shape))
    return congruent(a, np.eye(len(g)) * rng.uniform(0.1, 10))


def read(table, **options):
    return read_experiment(table, Options.of(**options))


def said(experiment):
    return [str(note) for note in experiment.notes]


def warned(experiment):
    return " ".join(note.text for note in experiment.notes if note.warning)


def value(results, measure="d_ev", **more):
    """Of the one row of `evaluate`'s results that has this measure, and any further columns."""
    [row] = [x for x in results if x["measure"] == measure and more.items() <= x.items()]
    return row["value"]
