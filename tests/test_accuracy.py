"""The tensor measures against their definitions in mpmath."""

import numpy as np
import pytest
from exact_pencil import PencilPairs
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp
from scipy.special import elliprf, elliprg
from support import (
    FOUR,
    MEASURES,
    assert_close,
    assert_exact,
    congruent,
    generators,
    nudged,
    prose,
    rotation,
    tensor,
)

import colormeasures as cm
from colormeasures._numerics import ellipses, ellipsoids, parts, pencil, spheres
from colormeasures.reference import measures as exact
from colormeasures.reference.quadrature import precision

few = settings(max_examples=12)
powers = st.floats(-11, -0.5).map(lambda x: 10**x)
CONTINUOUS = [name for name in MEASURES if name.startswith("continuous")]
BOUNDS = [(10, 1e-12), (100, 1e-10), (1000, 1e-8), (1e5, 1e-4)]  # axis ratio, relative error


@few
@given(generators, st.sampled_from([None, 0.02, 0.9, 30.0]))
def test_ordinary_ellipses(rng, scale):
    assert_exact(tensor(rng, high=20), tensor(rng, high=20), scale)


@few
@given(generators, powers, st.integers(-250, 250))
def test_close_ellipses_of_any_size(rng, size, exponent):
    g = tensor(rng, high=20)
    assert_exact(nudged(rng, g, size) * 10.0**exponent, g)


@few
@given(generators, powers, powers)
def test_near_circles(rng, first, second):
    assert_exact(nudged(rng, np.eye(2), first), nudged(rng, np.eye(2), second))


@few
@given(generators, powers)
def test_thin_ellipses_against_thin_close_and_round_ones(rng, size):
    g = tensor(rng, low=100, high=1000)
    for other in (
        tensor(rng, low=100, high=1000),
        nudged(rng, g, size),
        nudged(rng, np.eye(2), size),
    ):
        assert_exact(g, other)


@settings(max_examples=4)
@given(generators)
def test_ellipses_at_the_end_of_the_range(rng):
    assert_exact(tensor(rng, low=1e6, high=1e7), tensor(rng, high=1e7), rtol=1e-8)


@pytest.mark.parametrize("angle", [0, 1e-15, 1e-8, np.pi / 2 - 1e-8, np.pi / 2])
@pytest.mark.parametrize("deltas", [(0.9, 0.4), (0.4, 0.9), (0.9, 0.9), (0, 0.7), (0.7, 0)])
def test_where_the_papers_equation_47_divides_by_zero(angle, deltas):
    assert_exact(*cm.tensor_from_eccentricity(deltas, [angle, 0]))


def test_where_scipys_dilogarithm_is_wrong():
    rho = np.sqrt(2 - np.sqrt(3))  # spence(3 − √3) is Li₂(−ρ²)
    assert_exact(*cm.tensor_from_eccentricity(2 * rho / (1 + rho**2), [np.pi / 2, 0]))


@pytest.mark.parametrize("d", [ellipses.NEAR, ellipses.ROUND])
@pytest.mark.parametrize("other", [np.eye(2), [[3, 1], [1, 0.5]]])
def test_no_step_where_formulas_switch(d, other):
    root = np.linalg.cholesky(other)
    shapes = cm.tensor_from_axes(np.exp(2 * d * (1 + np.array([-1e-14, 1e-14]))), 1, 0.4)
    for g, g_ref in (root @ shapes @ root.T, other), (shapes, [[3, 1], [1, 0.5]]):
        for name, measure in MEASURES.items():
            assert_close(*measure(g, g_ref), rtol=1e-13, atol=3e-14, name=name)


def test_ellipsoids_askew():
    """Just too flat for Lebedev's rules, as the defining average slows with the ratio."""
    rng = np.random.default_rng(0)
    assert_exact(tensor(rng, 3, 4.2, 4.5), tensor(rng, 3, 2, 4))


@settings(max_examples=6)
@given(generators, powers, st.sampled_from([None, 0.7]))
def test_ellipsoids_where_the_model_is_a_ball(rng, size, scale):
    g = tensor(rng, 3)
    for other in tensor(rng, 3), nudged(rng, g, size):
        assert_exact(g, other, scale, skip=["continuous"])


@pytest.mark.parametrize("size", [1e-11, 1e-5])
def test_close_ellipsoids_and_near_balls(size):
    rng = np.random.default_rng(1)
    g = tensor(rng, 3, 1.5, 2)
    assert_exact(nudged(rng, g, size), g)
    assert_exact(nudged(rng, np.eye(3), size), g, skip=["transformed"])


@pytest.mark.parametrize(
    "mu", [(1, 1, 50), (1, 50, 50), (1, 1 + 1e-8, 50), (1, 4, 16), (1, 9, 100)]
)
@pytest.mark.parametrize("scale", [None, 0.5, 1, 4, 200])
def test_spheroids_and_nested_ellipsoids(mu, scale):
    assert_exact(np.diag(mu), np.eye(3), scale, skip=["continuous"] if mu[1] == 9 else [])


@pytest.mark.parametrize(("ratio", "rtol"), [(100, 1e-10), (1000, 1e-8), (1e5, 1e-4)])
def test_thin_ellipsoids_against_carlsons_integrals(ratio, rtol):
    turn = rotation(np.random.default_rng(2), 3)
    for x, y, z in (1, 3, ratio**2), (1, ratio, ratio**2), (1, ratio**2 / 3, ratio**2):
        g, mean = congruent(turn, np.diag([x, y, z])), elliprf(x, y, z)
        for family in cm.continuous, cm.transformed:
            assert_close(
                family.v_ab(g, np.eye(3)) ** 2, 2 * (np.sqrt(mean * elliprg(x, y, z)) - 1), rtol
            )
            assert_close(
                family.cv(g, np.eye(3)) ** 2, elliprf(x * y, y * z, z * x) / mean**2 - 1, rtol
            )


@pytest.mark.parametrize(("ratio", "rtol"), [(100, 1e-10), (1000, 1e-8)])
def test_two_thin_ellipsoids_where_the_model_is_a_ball(ratio, rtol):
    rng = np.random.default_rng(4)
    pair = (tensor(rng, 3, 0.9 * ratio, ratio) for _ in range(2))
    assert_exact(*pair, rtol=rtol, skip=["continuous"])


def matrices(*tensors):
    return [mp.matrix(g.tolist()) for g in tensors]


def assert_continuous(g, g_ref, expected, rtol, atol=1e-13):
    """The continuous measures against the reference's `expected` pairs, also at a given scale."""
    for name in FOUR:
        measure, reference = getattr(cm.continuous, name), getattr(expected, name)
        assert_close(measure(g, g_ref), reference(), rtol, atol, name)
        assert_close(measure(g, g_ref, scale=0.7), reference(mp.mpf(0.7)), rtol, atol, name)
    assert_close(cm.continuous.r_bar(g, g_ref), expected.r_bar(), rtol, atol, "r_bar")


@pytest.mark.parametrize(("ratio", "rtol"), BOUNDS)
@settings(max_examples=5)
@given(generators)
def test_flat_spheroids_on_one_axis(ratio, rtol, rng):
    """For these the defining average is quick at any ratio."""
    turn = rotation(rng, 3)
    for shape in ratio**2, ratio**-2:
        pair = np.diag([1, 1, shape]), np.diag([3, 3, 3 * ratio ** rng.uniform(-2, 2)])
        with precision(17):
            expected = exact.continuous(*matrices(*pair))
            assert_continuous(*(congruent(turn, g) for g in pair), expected, rtol)


def test_the_pencil_in_mpmath_is_the_defining_average():
    with precision(17):
        pair = matrices(np.diag([1.0, 3, 9]), np.diag([5.0, 1, 2]))
        found, expected = PencilPairs(*pair, digits=16), exact.continuous(*pair)
        for averages in "moments", "ratios", "logs":
            assert_close(np.array(getattr(found, averages), float), getattr(expected, averages))


@pytest.mark.parametrize(("ratio", "rtol"), BOUNDS)
@pytest.mark.parametrize("middles", [(0, 0), (1, 0.4)], ids=["discs", "needle"])
def test_flat_ellipsoids_askew(ratio, rtol, middles):
    rng = np.random.default_rng(3)
    pair = [congruent(rotation(rng, 3), np.diag([1, ratio ** (2 * x), ratio**2])) for x in middles]
    with precision(17):
        assert_continuous(*pair, PencilPairs(*matrices(*pair), 3 - int(np.log10(rtol))), rtol)


@pytest.mark.parametrize(("ratio", "size"), [(10, 1e-3), (1000, 1e-7)])
def test_close_flat_ellipsoids_keep_their_digits(ratio, size):
    rng = np.random.default_rng(5)
    g = tensor(rng, 3, 0.9 * ratio, ratio)
    other = nudged(rng, g, size)
    with precision(17):
        expected = PencilPairs(*matrices(g, other), digits=26)
        for name in FOUR:
            assert_close(
                getattr(cm.continuous, name)(g, other), getattr(expected, name)(), 1e-12, 1e-15
            )
        # r̄ is of the second order, and far below any absolute bound.
        assert_close(cm.continuous.r_bar(g, other), expected.r_bar(), rtol=1e-5, atol=0)


@pytest.mark.parametrize(("ratio", "rtol", "size"), [(10, 1e-12, 0.05), (1000, 1e-8, 1e-9)])
def test_a_near_ball_against_a_flat_ellipsoid(ratio, rtol, size):
    rng = np.random.default_rng(6)
    pair = nudged(rng, np.eye(3), size), tensor(rng, 3, 0.9 * ratio, ratio)
    with precision(17):
        assert_continuous(*pair, PencilPairs(*matrices(*pair), digits=20), rtol)
    assert np.isnan(cm.continuous.r_bar(pair[1], 7 * np.eye(3)))


def turned(rng, ratio, count):
    """Oblate, prolate and triaxial ellipsoids of one axis ratio."""
    middles = np.resize([0, 1, rng.uniform()], count)
    return np.array(
        [congruent(rotation(rng, 3), np.diag(ratio ** np.array([0, 2 * x, 2]))) for x in middles]
    )


@pytest.mark.parametrize("limit", spheres.LIMITS.round(4))
def test_no_step_where_the_rule_on_the_sphere_changes(limit, monkeypatch):
    """Each rule at the end of its range, against the pencil, which is tested against mpmath."""
    rng = np.random.default_rng(0)
    g, other = (turned(rng, np.exp(limit - 1e-4), 9) for _ in range(2))
    other[:3], other[3:6] = g[:3] + 1e-3 * other[:3], g[3:6] + 0.2 * other[3:6]
    shared = [MEASURES[name](g, other) for name in CONTINUOUS]
    monkeypatch.setattr(spheres, "LIMITS", np.zeros_like(spheres.LIMITS) - 1)
    monkeypatch.setattr(ellipsoids, "CENTRED", -1)
    for name, value in zip(CONTINUOUS, shared):
        assert_close(value, MEASURES[name](g, other), rtol=3e-13, atol=3e-14, name=name)


@pytest.mark.parametrize("name", [x for x in MEASURES if "." in x and "r_bar" not in x])
def test_no_step_where_the_sums_become_centred(name, monkeypatch):
    rng = np.random.default_rng(0)
    g = np.concatenate([turned(rng, ratio, 6) for ratio in (1.2, 1.7, 3.5)])
    other = np.array([nudged(rng, x, 0.12) for x in g])
    monkeypatch.setattr(parts, "NEAR", 0)
    quick, scales = MEASURES[name](g, other), cm.optimal_scale(MEASURES[name], g, other)
    monkeypatch.setattr(parts, "NEAR", np.inf)
    assert quick.min() < 0.07 < quick.max()
    assert_close(quick, MEASURES[name](g, other), rtol=3e-13, atol=3e-14)
    assert_close(scales, cm.optimal_scale(MEASURES[name], g, other))


@pytest.mark.parametrize("ratio", [1.1, 2, 4, 7])
def test_aligned_ellipsoids(ratio):
    assert_exact(
        np.diag([1, ratio, ratio**2]), np.diag([ratio**2, 1, 1]), scale=0.7 if ratio == 2 else None
    )


def test_each_pair_of_a_batch_gets_its_own_rule():
    rng = np.random.default_rng(0)
    g = np.concatenate([turned(rng, ratio, 2) for ratio in (30, 1.1, 6, 3)])
    other = np.concatenate([g[:3] * 2, turned(rng, 2, 5)])
    for name, measure in MEASURES.items():
        assert_close(
            measure(g, other), [measure(*pair) for pair in zip(g, other)], 1e-13, name=name
        )


def test_a_batch_longer_than_the_pencil_takes_at_a_time():
    rng = np.random.default_rng(0)
    g, other = (turned(rng, 5, 4 * pencil.PAIRS) for _ in range(2))
    for name in CONTINUOUS:
        pieces = map(MEASURES[name], np.split(g, 4), np.split(other, 4))
        assert_close(MEASURES[name](g, other), np.concatenate(list(pieces)), 1e-13, name=name)


def assert_same_under(monkeypatch, module, constant, positions, g, other):
    """Values, scales and pooled values do not depend on where a switch lies."""
    sizes = np.geomspace(0.1, 10, len(g))[:, None, None]
    for name in CONTINUOUS:
        found = []
        for position in positions:
            monkeypatch.setattr(module, constant, position)
            pooled = cm.pooling.pool(MEASURES[name], 3 * sizes * g, sizes * other)
            found.append([*pooled.local, *pooled.local_scale, pooled.value, pooled.scale])
        assert_close(*found, rtol=3e-13, atol=3e-14, name=name)


@settings(max_examples=5)
@given(generators, st.floats(4.5, 100))
def test_no_step_where_the_pencils_rule_changes(rng, ratio):
    g, other = (turned(rng, ratio, 6) for _ in range(2))
    other[:3] = [nudged(rng, x, 0.1) for x in g[:3]]
    with pytest.MonkeyPatch.context() as monkeypatch:
        # The tightest rule that any pair can get, and a far wider one.
        assert_same_under(monkeypatch, pencil, "SPAN_STEP", [1e-3, 30], g, other)


def test_no_step_where_close_pairs_take_the_pencil(monkeypatch):
    rng = np.random.default_rng(0)
    g = turned(rng, np.exp(ellipsoids.CENTRED), 9)
    other = np.array([nudged(rng, x, size) for x, size in zip(g, np.geomspace(1e-9, 0.1, 9))])
    assert_same_under(monkeypatch, ellipsoids, "CENTRED", [0, np.inf], g, other)


@pytest.mark.parametrize("ratio", [4.5, 10])
def test_no_step_where_a_near_ball_leaves_the_pencil(ratio, monkeypatch):
    rng = np.random.default_rng(0)
    g, other = turned(rng, np.exp(ellipsoids.BALL), 9), turned(rng, ratio, 9)
    assert_same_under(monkeypatch, ellipsoids, "BALL", [0, 1], g, other)


@given(generators, st.integers(3, 50))
def test_sampled_variant_is_in_the_papers_frame(rng, directions):
    g, g_ref = tensor(rng), tensor(rng)
    values, axes = np.linalg.eigh(g_ref)
    angles = 2 * np.pi * np.arange(directions) / directions
    x = axes / np.sqrt(values) @ axes.T @ [np.cos(angles), np.sin(angles)]
    radii = 1 / np.sqrt((x * (g @ x)).sum(axis=0))
    value = cm.transformed.sampled(g, g_ref, directions=directions, scale=0.8)
    assert_close(value, np.sqrt(np.mean((0.8 * radii - 1) ** 2)), rtol=1e-11)


def test_the_sampled_variant_depends_on_the_coordinates_but_tends_to_stress():
    g, turned = (cm.tensor_from_axes(30, 1, angle) for angle in (0, np.pi / 48))
    before, after = cm.transformed.sampled([g, turned], np.eye(2))
    assert abs(after - before) > 0.01
    finest = cm.transformed.sampled([g, turned], np.eye(2), directions=720)
    assert_close(finest, [cm.transformed.stress(g, np.eye(2))] * 2, 1e-8)
    for directions in 2, 721:
        with pytest.raises(cm.InputError, match="directions"):
            cm.transformed.sampled(g, g, directions=directions)


def test_what_the_docs_say_of_an_exchanged_ellipsoid():
    with precision(15):
        pair = mp.diag([1, 1, 3]), mp.eye(3)
        before, after = (float(exact.transformed(*x).v_ab()) for x in (pair, pair[::-1]))
    assert f"V_AB of {before:.3f}, and {after:.3f} when" in prose("docs/measures.md")


def test_no_step_where_the_correlation_becomes_centred(monkeypatch):
    """It switches for a nearly equal pair, and for a radius that hardly varies."""
    rng, r_bar = np.random.default_rng(0), MEASURES["continuous.r_bar"]
    g = np.concatenate([turned(rng, ratio, 6) for ratio in (1.04, 1.06, 1.3, 4)])
    other = np.concatenate([turned(rng, 2, 12), [nudged(rng, x, 0.12) for x in g[12:]]])
    monkeypatch.setattr(parts, "NEAR", 0)
    quick = r_bar(g, other)
    monkeypatch.setattr(parts, "NEAR", np.inf)
    assert quick.min() < 0.07 < quick.max()
    assert_close(quick, r_bar(g, other), rtol=3e-13, atol=3e-14)
