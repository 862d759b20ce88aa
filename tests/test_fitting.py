import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import least_squares
from support import assert_close, generators, tensor

from colormeasures import fit_tensor


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("loss", ["linear", "stress"])
@given(generators)
def test_exact_data_give_the_tensor_in_any_units(n, loss, rng):
    g, x, units = tensor(rng, n), rng.normal(size=(12, n)), np.array([1e-4, 1e-3, 50])[:n]
    fitted = fit_tensor(x * units, np.sqrt(np.vecdot(x @ g, x)), loss=loss)
    assert_close(fitted * np.outer(units, units), g, rtol=1e-9, atol=1e-10 * g.max())


def test_noisy_data_give_the_weighted_least_squares_fit():
    rng = np.random.default_rng(0)
    x, w = rng.normal(size=(30, 2)), rng.uniform(0, 2, 30)
    v = np.hypot(x[:, 0], 2 * x[:, 1]) * rng.uniform(0.9, 1.1, 30)

    def residuals(p):
        return np.sqrt(w) * (np.vecdot(x @ p[[[0, 1], [1, 2]]], x) / v**2 - 1)

    best = least_squares(residuals, np.ones(3), xtol=1e-14).x
    assert_close(fit_tensor(x, v, weights=w)[[0, 0, 1], [0, 1, 1]], best, atol=1e-6)


@pytest.mark.parametrize("n", [2, 3])
@given(generators)
def test_the_stress_fit_against_a_search_over_cholesky_factors(n, rng):
    x, w = rng.normal(size=(60, n)), rng.uniform(0, 2, 60)
    v = np.sqrt(np.vecdot(x @ tensor(rng, n, high=2), x)) * rng.lognormal(0, 0.15, 60)

    def factor(p):
        return np.triu(p.reshape(n, n))

    def residuals(p):
        return np.sqrt(w) * (np.linalg.norm(x @ factor(p), axis=1) - v) / v.mean()

    start = v.mean() * np.eye(n).ravel()
    best = factor(least_squares(residuals, start, xtol=1e-14, ftol=1e-14, gtol=1e-14).x)
    g = fit_tensor(x, v, weights=w, loss="stress")
    assert_close(g, best @ best.T, atol=1e-5 * g.max())


def test_the_stress_fit_is_unbiased_where_the_linear_one_is_not():
    """The mean of ΔV is right in every direction, so the ball is the truth."""
    rng = np.random.default_rng(0)
    x = rng.normal(size=(5000, 3))
    v = np.linalg.norm(x, axis=1) * rng.lognormal(-(0.3**2) / 2, 0.3, 5000)
    linear, stress = (
        np.linalg.eigvalsh(fit_tensor(x, v, loss=k)) ** -0.5 for k in ("linear", "stress")
    )
    assert_close(stress, [1, 1, 1], atol=0.03)
    assert (linear > 1.25).all()


def test_an_unknown_loss():
    with pytest.raises(ValueError, match="loss is 'rms'"):
        fit_tensor([[1, 0], [0, 1], [1, 1]], 1, loss="rms")


CONE = [[np.cos(k), np.sin(k), 1] for k in range(9)]


@pytest.mark.parametrize(
    ("offsets", "delta_v", "message"),
    [
        ([[1, 0], [0, 1]], 1, "fix 2 of its 3"),
        ([[1, 1], [-2, -2], [0, 1], [0, 3]], 1, "fix 2 of its 3"),
        (CONE, 1, "fix 5 of its 6"),
        ([[x, y, 0] for x, y, _ in CONE], 1, "fix 3 of its 6"),
        ([[1, 0], [0, 1], [1, 1]], [1, 1, 3], "not positive definite"),
        ([[1, 0], [0, 0], [1, 1]], 1, r"offsets\[1\] is zero"),
        ([[1, 0], [0, 1], [1, 1]], [1, 1], "delta_v has shape"),
        ([1, 2, 3], 1, "offsets has shape"),
    ],
)
@pytest.mark.parametrize("loss", ["linear", "stress"])
def test_refusals(offsets, delta_v, message, loss):
    with pytest.raises(ValueError, match=message):
        fit_tensor(offsets, delta_v, loss=loss)
