import numpy as np
import pytest
from hypothesis import given, settings
from mpmath import mp
from scipy import linalg, stats
from support import FOUR, assert_close, generators, prose, tensor

import colormeasures as cm
from colormeasures.pooling import f_test_d_ev, f_test_stress, pool
from colormeasures.reference import measures as exact
from colormeasures.reference.quadrature import precision


def data_set(rng, n=2, points=4):
    g, g_ref = (np.array([tensor(rng, n, high=3) for _ in range(points)]) for _ in range(2))
    return g, g_ref, rng.uniform(0.5, 2, points)


@pytest.mark.parametrize("family", ["continuous", "transformed"])
@settings(max_examples=4)
@given(generators)
def test_tensors_pool_as_all_their_directions_do(family, rng):
    g, g_ref, w = data_set(rng)
    g_ref[0] = np.eye(2)  # has no r̄ of its own, but counts in the whole
    with precision(17):
        each = [
            getattr(exact, family)(mp.matrix(a), mp.matrix(b))
            for a, b in zip(g.tolist(), g_ref.tolist())
        ]
        weights = [k * x for k, p in zip(w.tolist(), each) for x in p.weights]
        whole = exact.Pairs([x for p in each for x in p.e], [x for p in each for x in p.v], weights)
        for name in FOUR:
            pooled = pool(getattr(getattr(cm, family), name), g, g_ref, weights=w)
            f = mp.mpf(pooled.scale)
            assert_close(pooled.value, [getattr(whole, name)(), getattr(whole, name)(f)])
            assert_close(pooled.at_global, [getattr(p, name)(f) for p in each])
            assert_close(pooled.local, [getattr(p, name)() for p in each])
        if family == "continuous":
            assert_close(pool(cm.continuous.r_bar, g, g_ref, weights=w).value, whole.r_bar())


@pytest.mark.parametrize("n", [2, 3])
@given(generators)
def test_d_ev_is_the_spread_of_all_log_eigenvalues(n, rng):
    g, g_ref, _ = data_set(rng, n)
    logs = np.log([linalg.eigvalsh(a, b) for a, b in zip(g, g_ref)])
    pooled = pool(cm.eigenvalue.d_ev, g, g_ref)
    assert_close([pooled.value, pooled.scale], [logs.std() / 2, np.exp(-logs.mean())])
    assert_close(pooled.shape_error**2, logs.var(axis=1).mean() / 4)
    assert_close(pooled.scale_spread, logs.mean(axis=1).std() / 2)


@pytest.mark.parametrize("n", [2, 3])
@settings(max_examples=8)
@given(generators)
def test_no_scale_beats_pants_pooled_one(n, rng):
    g, g_ref, w = data_set(rng, n)
    pooled = pool(cm.geometric.pant, g, g_ref, weights=w)
    scales = pooled.scale * np.append([1, 0.999, 1.001], np.geomspace(1e-4, 1e4, 400))[:, None]
    rms = np.sqrt(np.average(cm.geometric.pant(g, g_ref, scale=scales) ** 2, axis=1, weights=w))
    assert_close(pooled.value, [rms[0], rms.min()])


@pytest.mark.parametrize("name", [*FOUR, "r_bar"])
@given(generators)
def test_pairs_with_unequal_numbers_of_directions(name, rng):
    measure, centres = getattr(cm.discrete, name), rng.permutation(list("aaabbbbbccc"))
    e, v, w = rng.uniform(0.5, 3, (3, len(centres)))
    pooled = pool(measure, e, v, weights=w, centres=centres)
    assert_close(pooled.value, measure(e, v, weights=w))
    for k, own in enumerate(centres == label for label in "abc"):
        assert_close(pooled.local[k], measure(e[own], v[own], weights=w[own]))
        assert_close(
            pooled.at_global[k], measure(e[own], v[own], weights=w[own], scale=pooled.scale)
        )
    if name == "gamma_bar":
        assert_close(np.hypot(pooled.shape_error, pooled.scale_spread), np.log1p(pooled.value))


def test_stress_test_against_scipy():
    test = f_test_stress(0.25, 0.30, 100)
    assert (test.dof, test.significant) == (99, False)
    assert_close(
        [test.p_value, test.critical],
        [2 * stats.f.cdf(25 / 36, 99, 99), stats.f.ppf(0.025, 99, 99)],
    )
    assert_close(f_test_stress(0.30, 0.25, 100).p_value, test.p_value)
    assert f_test_stress(0, 0.3, 5).significant
    assert not f_test_stress(0, 0, 5).significant


@pytest.mark.parametrize(("n", "points"), [(2, 25), (2, 4), (3, 10)])
def test_the_d_ev_test_has_its_nominal_size(n, points):
    """4000 experiments with two equally good models: the size is 5%, give or take 0.35%."""
    rng = np.random.default_rng(0)
    noise = rng.normal(0, 0.2, (4000, 2, points, n, n))
    logs, axes = np.linalg.eigh(noise + noise.mT)
    g_ref = axes * np.exp(logs)[..., None, :] @ axes.mT
    values = [
        [pool(cm.eigenvalue.d_ev, np.eye(n), model).value for model in pair] for pair in g_ref
    ]
    size = np.mean([f_test_d_ev(a, b, points, dimension=n).significant for a, b in values])
    assert f"{size:.1%}" in prose("docs/measures.md")
    assert 0.04 < size < 0.06


@settings(max_examples=10)
@given(generators)
def test_pooled_stress_weights_each_colour_by_the_area_of_the_models_ellipse(rng):
    g, g_ref, _ = data_set(rng)
    pooled, areas = pool(cm.continuous.stress, g, g_ref), np.linalg.det(g_ref) ** -0.5
    assert_close(pooled.value**2, np.average(pooled.at_global**2, weights=areas))
    # New coordinates that magnify the surroundings of one colour change only the pooled value.
    stretch = np.array([0.01, 1, 1, 1])[:, None, None]
    moved = pool(cm.continuous.stress, stretch * g, stretch * g_ref)
    assert_close(moved.local, pooled.local)
    assert abs(moved.value - pooled.value) > 1e-4
    transformed = cm.transformed.stress
    assert_close(
        pool(transformed, stretch * g, stretch * g_ref).value, pool(transformed, g, g_ref).value
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pool(np.mean, [1], [1]), "not a function such as"),
        (lambda: pool(cm.discrete.pf3, [1], [1]), "cannot be split"),
        (lambda: pool(cm.discrete.v_ab, [1, 2, 0], [1] * 3, centres=[2, 1, 1]), r"delta_e\[2\]"),
        (lambda: pool(cm.discrete.stress, [1, 0], [1, 1], centres=["a", "b"]), "centre b"),
        (lambda: pool(cm.discrete.stress, [1, 2], [1, 1], centres=[1]), "one length"),
        *(
            (lambda x=x: pool(cm.discrete.stress, [1, 2], [1, 1], centres=x), "missing|masked")
            for x in (
                ["a", np.nan],
                [1, np.nan],
                ["a", "NA"],
                ["a", None],
                np.ma.array([1, 2], mask=[0, 1]),
            )
        ),
        (lambda: pool(cm.eigenvalue.d_ev, np.eye(2), np.eye(2)), "points, n, n"),
        (lambda: pool(cm.eigenvalue.d_ev, [np.eye(2)], np.eye(2), weights=[1, 2]), "weights has"),
        (lambda: cm.optimal_scale(cm.discrete.pf3, [1], [1]), "three scale factors"),
        (lambda: pool(np.eye(2), np.eye(2), cm.eigenvalue.d_ev), "not a function such as"),
        (lambda: cm.optimal_scale([1, 2], [1, 2], cm.discrete.cv), "not a function such as"),
        (lambda: pool(cm.discrete.cv, [1, 2], [1, 1], centres=[1, [2, 3]]), "array of labels"),
        (lambda: cm.pooling.effective_count([]), "weights is empty"),
        (lambda: f_test_stress(0.1, 0.2, 9, alpha=None), "alpha is None"),
        (lambda: f_test_stress(0.1, 0.2, 1), "pairs is 1"),
        (lambda: f_test_stress(-0.1, 0.2, 9), "first is negative"),
        (lambda: f_test_d_ev(0.1, 0.2, 9, alpha=5), "alpha is 5"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(cm.InputError, match=message):
        call()
