import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import MEASURES, assert_close, congruent, rotation

import colormeasures as cm
from colormeasures._numerics.pairs import BLOCK


@given(st.floats(0.1, 10), st.floats(0.1, 10), st.floats(-7, 7))
def test_the_ends_of_the_axes_lie_on_the_ellipse(a, b, angle):
    ends = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]) * [[a], [b]]
    assert_close(ends @ cm.tensor_from_axes(a, b, angle) @ ends.T, np.eye(2), atol=1e-11)


@given(st.floats(0, 0.99), st.floats(-7, 7))
def test_eccentricity_and_area(delta, angle):
    low, high = np.linalg.eigvalsh(cm.tensor_from_eccentricity(delta, angle))
    assert_close([(high - low) / (high + low), low * high], [delta, 1])


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize(
    ("corner", "fault"),
    [
        ([[1, 0], [0, np.nan]], "is not finite"),
        ([[np.inf, 0], [0, 1]], "is not finite"),
        ([[1, np.inf], [np.inf, 1]], "is not finite"),
        ([[1, 0.1], [0.1001, 1]], "is not symmetric"),
        ([[1, 2], [2, 1]], "is not positive definite"),
        ([[-1, 0], [0, -1]], "is not positive definite"),
        ([[1, 1], [1, 1]], "is not positive definite"),
        ([[0, 0], [0, 0]], "is not positive definite"),
        ([[1, 0], [0, 1e-16]], "is barely positive definite: its axis ratio exceeds"),
    ],
)
def test_the_first_bad_tensor_is_named(n, corner, fault):
    bad = np.tile(np.eye(n), (2, 3, 1, 1))
    bad[1, 1:, :2, :2] = corner
    for measure in MEASURES.values():
        with pytest.raises(cm.InputError, match=rf"^g\[1, 1\] {fault}"):
            measure(bad, np.eye(n))
        with pytest.raises(cm.InputError, match=rf"^g_ref\[1, 1\] {fault}"):
            measure(np.tile(np.eye(n), (4, 1, 1, 1, 1)), bad)


def test_batches_longer_than_a_block():
    a = np.linspace(1, 9, 2 * BLOCK + 5)
    g = cm.tensor_from_axes(a, 1, a)
    assert_close(cm.eigenvalue.d_ev(g, np.eye(2)), np.log(a) / 2)
    g[-2] *= -1
    with pytest.raises(cm.InputError, match=rf"g\[{2 * BLOCK + 3}\]"):
        cm.eigenvalue.d_ev(g, np.eye(2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cm.eigenvalue.d_ev(np.eye(2), np.eye(3)), "shapes disagree"),
        (lambda: cm.eigenvalue.d_ev(np.eye(4), np.eye(4)), r"g has shape \(4, 4\)"),
        (lambda: cm.eigenvalue.d_ev([np.eye(2)] * 2, [np.eye(2)] * 3), "do not broadcast"),
        (lambda: cm.eigenvalue.d_ev(np.eye(2), np.eye(2) * 1j), "g_ref has complex"),
        (lambda: cm.eigenvalue.d_ev([[1, 0], [1]], np.eye(2)), "g is not an array"),
        (lambda: cm.geometric.pant(np.eye(2), np.eye(2), scale=[1, 0]), r"scale\[1\] is not pos"),
        (lambda: cm.transformed.sampled(np.eye(3), np.eye(3)), "for ellipses"),
        (lambda: cm.transformed.sampled(np.eye(2), np.eye(2), directions=2), "directions is 2"),
        (lambda: cm.tensor_from_axes([1, -1], 1, 0), r"a\[1\] is not positive"),
        (lambda: cm.tensor_from_axes(1, 1, np.nan), "angle is not finite"),
        (lambda: cm.tensor_from_eccentricity([0, 1], 0), r"delta\[1\] is outside"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(cm.InputError, match=message):
        call()


def test_rounding_is_no_asymmetry():
    for g in np.array([[1, 1e-13], [0, 4]]), np.array([[1, 1e-7], [0, 4]], dtype=np.float32):
        assert_close(cm.eigenvalue.d_ev(g, np.eye(2)), np.log(2) / 2)


@pytest.mark.parametrize("n", [2, 3])
def test_a_rounded_circle_has_no_correlation(n):
    rng, other = np.random.default_rng(0), np.diag(np.arange(1, n + 1))
    circles = [congruent(rotation(rng, n), 3.7 * np.eye(n)) for _ in range(50)]
    assert np.isnan(cm.continuous.r_bar(circles, other)).all()
    assert np.isnan(cm.continuous.r_bar(other, circles)).all()


def test_importing_loads_nothing_heavy():
    code = "import sys, colormeasures, colormeasures.cli; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {"matplotlib", "pyarrow", "mpmath", "sympy", "colour", "snakemake"}
