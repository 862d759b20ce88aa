import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp
from support import FOUR, assert_close, generators

import colormeasures as cm
from colormeasures.evaluation.models import colour_science
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import precision

ALL = cm.discrete.__all__


@given(generators, st.integers(-11, 0), st.booleans(), st.sampled_from([None, 0.3, 4.0]))
def test_against_mpmath(rng, closeness, weighted, scale):
    v = rng.uniform(0.2, 5, 9)
    e, w = 3 * v * np.exp(10.0**closeness * rng.normal(size=9)), rng.uniform(0, 3, 9)
    with precision(20):
        pairs = Pairs(e.tolist(), v.tolist(), w.tolist() if weighted else None)
        f = scale and mp.mpf(scale)
        expected = {name: getattr(pairs, name)(f) for name in FOUR} | {"r_bar": pairs.r_bar()}
        expected["pf3"] = (pairs.v_ab(f) + pairs.gamma_bar(f and 1 / f) + pairs.cv(f)) / 3
        expected["v_m"] = pairs.stress(f) ** 2 * pairs.moments[1] * 9 / 8
    for name, value in expected.items():
        found = getattr(cm.discrete, name)(e, v, weights=w if weighted else None, scale=scale)
        assert_close(found, value, name=name)


@given(generators, st.sampled_from([2, 50, 100_003]))
def test_stress_agrees_with_colour_science(rng, size):
    e, v = rng.uniform(0, 5, (2, size))
    assert_close(cm.discrete.stress(e, v), colour_science().index_stress(e, v))


@pytest.mark.parametrize("name", [*FOUR, "pf3", "r_bar"])
@given(generators, st.integers(-300, 300), st.integers(-300, 300))
def test_units_do_not_matter_and_weights_are_repeats(name, rng, first, second):
    measure, (e, v), w = getattr(cm.discrete, name), rng.uniform(1, 5, (2, 6)), [0, 1, 2, 3, 1, 1]
    expected = measure(np.repeat(e, w), np.repeat(v, w))
    assert_close(measure(e * 10.0**first, v * 10.0**second, weights=w), expected)
    assert_close(measure(e * 10.0**first, v * 10.0**second), measure(e, v))


@pytest.mark.parametrize("name", ALL)
def test_axis(name):
    measure, (e, v) = getattr(cm.discrete, name), np.random.default_rng(0).uniform(1, 5, (2, 3, 4))
    assert_close(measure(e, v[0]), [measure(row, v[0]) for row in e])
    by_column = [measure(a, b, weights=[1, 2, 3]) for a, b in zip(e.T, v.T)]
    assert_close(measure(e, v, axis=0, weights=[1, 2, 3]), by_column)
    assert_close(measure(e, v, axis=None), measure(e.ravel(), v.ravel()))


@pytest.mark.parametrize("name", [*FOUR, "v_m"])
def test_the_optimal_scale_is_a_minimum(name):
    measure, pair = getattr(cm.discrete, name), ([1, 4, 2], [3, 5, 9])
    scale = cm.optimal_scale(measure, *pair, weights=[1, 2, 3]) * np.array([0.9999, 1, 1.0001])
    below, best, above = measure(*pair, weights=[1, 2, 3], scale=scale)
    assert below > best < above


@pytest.mark.parametrize("constant", [[1.02] * 312, [0.3] * 311 + [0.1 + 0.2], [0] * 312])
def test_a_correlation_with_a_constant_is_nan(constant):
    assert np.isnan(cm.discrete.r_bar(np.arange(312), constant))
    assert np.isnan(cm.discrete.r_bar(constant, np.arange(312), weights=np.arange(312) / 7))


@pytest.mark.parametrize(
    ("name", "e", "v", "keywords", "message"),
    [
        *((name, [1, np.nan, np.inf], 1, {}, r"delta_e\[1\] is not finite") for name in ALL),
        *((name, 1, [[1, 2], [3, np.inf]], {}, r"delta_v\[1, 1\] is not finite") for name in ALL),
        *(
            (name, [1, 2], [1, 0], {}, r"delta_v\[1\] is not pos")
            for name in ("v_ab", "gamma_bar", "pf3")
        ),
        ("stress", [1, 2], [1, 2, 3], {}, r"delta_e \(2,\), delta_v \(3,\)"),
        ("stress", [], [], {}, "empty"),
        ("stress", [0, 0], [1, 2], {}, "delta_e is zero throughout"),
        ("stress", [0, 1], [1, 2], {"weights": [1, 0]}, "delta_e is zero throughout"),
        ("stress", [1, 2], [1, 2], {"weights": [1, -1]}, r"weights\[1\] is negative"),
        ("stress", [1, 2], [1, 2], {"weights": [0, 0]}, "weights are all zero"),
        ("stress", [1, 2], [1, 2], {"weights": [1, 2, 3]}, "weights"),
        ("stress", [1, 2], [1, 2], {"axis": 1}, "axis 1"),
        ("stress", [1, 2], [1, 2], {"axis": 0.0}, "axis 0.0"),
        ("stress", np.ma.array([1, 2], mask=[0, 1]), [1, 2], {}, "masked"),
        ("stress", [np.ma.array([1, 2], mask=[0, 1])] * 2, [1, 2], {}, "masked"),
        ("stress", [1, 2], [(1, np.ma.masked)], {}, "masked"),
        ("cv", [-1, 1], [1, 2], {}, "mean that is not positive"),
        ("v_m", [1], [2], {}, "fewer than two"),
    ],
)
def test_bad_arguments(name, e, v, keywords, message):
    with pytest.raises(cm.InputError, match=message):
        getattr(cm.discrete, name)(e, v, **keywords)
