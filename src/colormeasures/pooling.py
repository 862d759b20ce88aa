"""One scale factor for a whole data set, and F-tests between models."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colormeasures import continuous, discrete, eigenvalue, geometric, transformed
from colormeasures._errors import InputError
from colormeasures._numerics import differences, radii
from colormeasures._numerics.checks import (
    MISSING_LABELS,
    FloatArray,
    checked_weights,
    common_shape,
    finite,
    masked,
    real,
    shares,
)
from colormeasures._numerics.overlap import Overlap
from colormeasures._numerics.scales import (
    CV,
    VAB,
    Correlation,
    DEv,
    Gamma,
    LogSpread,
    Scalable,
    Stress,
)
from colormeasures._numerics.spectrum import eigenvalue_logs, spectrum

__all__ = [
    "FTest",
    "Pooled",
    "effective_count",
    "f_test_d_ev",
    "f_test_stress",
    "optimal_scale",
    "pool",
]

Measure = Callable[..., FloatArray]
# The two parts of each measure: how it depends on F, and the averages that this takes.
_Parts = tuple[Callable[[Any], Scalable], Callable[..., Any]]
_OF_PAIRS: dict[Measure, _Parts] = {
    discrete.v_ab: (VAB, differences.ratios),
    discrete.gamma_bar: (Gamma, differences.logs),
    discrete.cv: (CV, differences.products),
    discrete.stress: (Stress, differences.products),
    discrete.r_bar: (Correlation, differences.moments),
}
_OF_TENSORS: dict[Measure, _Parts] = {
    continuous.v_ab: (VAB, radii.ratios),
    continuous.gamma_bar: (Gamma, radii.logs),
    continuous.cv: (CV, radii.products),
    continuous.stress: (Stress, radii.products),
    continuous.r_bar: (Correlation, radii.moments),
    transformed.v_ab: (VAB, radii.whitened_ratios),
    transformed.gamma_bar: (Gamma, radii.whitened_logs),
    transformed.cv: (CV, radii.whitened_products),
    transformed.stress: (Stress, radii.whitened_products),
    transformed.sampled: (Stress, radii.sampled_products),
    eigenvalue.d_ev: (DEv, eigenvalue_logs),
    geometric.pant: (Overlap, spectrum),
}
_SCALABLE = _OF_PAIRS | _OF_TENSORS | {discrete.v_m: _OF_PAIRS[discrete.stress]}


def _check_measure(measure: Measure) -> None:
    if not any(measure is known for known in [*_SCALABLE, discrete.pf3]):
        raise InputError(f"measure is {measure!r}, not a function such as eigenvalue.d_ev")


def scalable(measure: Measure, first: ArrayLike, second: ArrayLike, **keywords: Any) -> Scalable:
    """`measure(first, second, **keywords)` as a function of its scale factor."""
    _check_measure(measure)
    if measure is discrete.pf3:
        raise InputError("measure pf3 has three scale factors: use v_ab, gamma_bar and cv")
    dependence, averages = _SCALABLE[measure]
    return dependence(averages(first, second, **keywords))


def optimal_scale(
    measure: Measure, first: ArrayLike, second: ArrayLike, **keywords: Any
) -> FloatArray:
    """The `scale` that minimises `measure(first, second, **keywords)` (Eqs. 4, 7, 10, 15, 75).

    Parameters
    ----------
    measure : function
        A measure of this library, such as `eigenvalue.d_ev`. `discrete.pf3` has no single factor.
    first, second : array_like
        Its two arguments: `delta_e` and `delta_v`, or `g` and `g_ref`.
    **keywords
        Its other arguments but `scale`, such as `weights`.

    Returns
    -------
    float or ndarray
        The factor F for each value of the measure. For r̄, which has none, it is 1.

    Examples
    --------
    >>> float(optimal_scale(discrete.stress, [1, 4], [1, 1]).round(4))  # 5 / 17
    0.2941
    """
    return np.exp(scalable(measure, first, second, **keywords).log_scale)


@dataclass(frozen=True)
class Pooled:
    """A measure over a data set, as `pool` returns it.

    Attributes
    ----------
    value : float
        The measure of the whole set, at its one optimal scale factor.
    scale : float
        That factor.
    at_global : ndarray
        Each colour point's value at that factor.
    local, local_scale : ndarray
        Each point's value at its own optimal factor, and that factor.
    shape_error, scale_spread : float or None
        The parts due to the points' shapes and to their differing scales. Their squares add up to
        ln² γ or d_ev² (Eq. 91). For other measures they are None.

    Examples
    --------
    >>> pooled = pool(discrete.gamma_bar, [1, 1, 4, 4], [1, 1, 1, 1], centres=list("aabb"))
    >>> pooled.local_scale.round(4).tolist(), round(pooled.scale, 4)
    ([1.0, 0.25], 0.5)
    """

    value: float
    scale: float
    at_global: FloatArray
    local: FloatArray
    local_scale: FloatArray
    shape_error: float | None
    scale_spread: float | None


def pool(
    measure: Measure,
    first: ArrayLike,
    second: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    centres: ArrayLike | None = None,
) -> Pooled:
    """Average `measure` over all directions at all colour points, with one scale factor.

    Continuous STRESS of ellipses is coordinate independent only at one colour. Pooled, it weights
    each colour by the area of the model's ellipse, so it depends on the coordinates;
    `transformed.stress` does not. Pant's measure is pooled as the rms of the points' values.

    Parameters
    ----------
    measure : function
        A measure of this library, but not `discrete.pf3` or `discrete.v_m`.
    first, second : array_like
        Its two arguments: tensors of shape (points, n, n), or flat arrays of differences.
    weights : array_like, optional
        One for each tensor, or for each pair of differences.
    centres : array_like, optional
        For a discrete measure, the label of each pair's colour point. The points come in sorted
        order, and weigh as much as their pairs. By default all pairs are one point.

    Returns
    -------
    Pooled
        The value and the scale factor of the whole set, and those of each point.

    Examples
    --------
    >>> pooled = pool(discrete.gamma_bar, [1, 1, 4, 4], [1, 1, 1, 1], centres=list("aabb"))
    >>> round(pooled.value, 6), pooled.shape_error, round(pooled.scale_spread, 4)  # ln 2
    (1.0, 0.0, 0.6931)
    """
    _check_measure(measure)
    if measure in (discrete.pf3, discrete.v_m):
        name = measure.__name__
        raise InputError(f"measure {name} cannot be split by point: call it on the whole set")
    if measure in _OF_PAIRS:
        points, point_weights = scalable_by_centre(measure, first, second, weights, centres)
    else:
        points = scalable(measure, first, second)
        if centres is not None:
            raise InputError("centres is for discrete measures: a tensor is a point of its own")
        if points.value.ndim != 1 or not points.value.size:
            raise InputError("g and g_ref must broadcast to shape (points, n, n), points > 0")
        point_weights = _weights(weights, len(points.value))
    point_weights = shares(point_weights)
    value, log_f = (x.item() for x in points.pool(point_weights))
    shape_error = scale_spread = None
    if isinstance(points, LogSpread):
        shape_error, scale_spread = (x.item() for x in points.split(point_weights))
    return Pooled(
        value,
        float(np.exp(log_f)),
        points.at_log(log_f),
        points.value,
        np.exp(points.log_scale),
        shape_error,
        scale_spread,
    )


def _weights(weights: ArrayLike | None, count: int) -> FloatArray:
    array = np.ones(count) if weights is None else checked_weights(weights)
    if array.shape != (count,):
        raise InputError(f"weights has shape {array.shape}, not ({count},)")
    return array


def scalable_by_centre(
    measure: Measure, e: ArrayLike, v: ArrayLike, weights: ArrayLike | None, centres: Any
) -> tuple[Scalable, FloatArray]:
    """A discrete measure at each centre as a function of its scale factor, and their weights."""
    dependence, averages = _OF_PAIRS[measure]
    e, v = real(e, "delta_e"), real(v, "delta_v")
    shape = common_shape(delta_e=e.shape, delta_v=v.shape)
    if masked(centres):
        raise InputError("centres has masked elements")
    try:
        centres = np.zeros(shape) if centres is None else np.asarray(centres)
    except ValueError:
        raise InputError("centres is not an array of labels") from None
    if len(shape) != 1 or centres.shape != shape:
        raise InputError("delta_e, delta_v and centres must be flat and of one length")
    w = _weights(weights, shape[0])
    whole = averages(e, v, w)  # its errors carry the caller's indices
    try:
        labels, point, counts = np.unique(centres, return_inverse=True, return_counts=True)
    except TypeError:
        raise InputError("centres cannot be sorted: is a label missing?") from None
    for k, label in enumerate(labels.tolist()):
        if label is None or label != label or label in MISSING_LABELS:
            raise InputError(
                f"centres[{(point == k).argmax()}] is {label}, which marks a missing label"
            )
    mass = np.bincount(point, shares(w)).astype(float)
    sizes = {"weights": w}
    if measure is not discrete.r_bar:
        sizes |= {"delta_e": e * w, "delta_v": v * w}
    for argument, x in sizes.items():
        present = np.bincount(point[x != 0], minlength=len(labels)) > 0
        if not present.all():
            raise InputError(f"{argument} is zero throughout centre {labels[present.argmin()]}")
    order, starts = np.argsort(point, kind="stable"), np.cumsum(counts) - counts
    e, v = np.broadcast_arrays(e, v)
    groups: list[NDArray[np.intp]] = []
    parts = []
    # Points of about one size go as one array, filled up with their last pair at no weight.
    _, octaves = np.frexp(counts)
    for octave in np.unique(octaves):
        group = np.flatnonzero(octaves == octave)
        column, last = np.arange(counts[group].max()), counts[group, None] - 1
        rows = order[starts[group, None] + np.minimum(column, last)]
        groups.append(group)
        parts.append(averages(e[rows], v[rows], np.where(column <= last, w[rows], 0)))
    return dependence(whole._make(np.hstack(parts)[:, np.argsort(np.concatenate(groups))])), mass


@dataclass(frozen=True)
class FTest:
    """A two-sided test of whether two models agree equally well with the data.

    Attributes
    ----------
    f : float
        The first model's value over the second's, squared. NaN if both match perfectly.
    dof : float
        The degrees of freedom, of the numerator and of the denominator alike.
    p_value : float
        The chance of a ratio this far from 1, either way, if the models are equally good.
    critical : float
        An `f` below this favours the first model, and one above its inverse the second.
    significant : bool
        Whether `p_value` is below the level `alpha`.

    Examples
    --------
    >>> test = f_test_stress(0.2, 0.4, 31)
    >>> test.f, test.dof, test.f < test.critical
    (0.25, 30, True)
    """

    f: float
    dof: float
    p_value: float
    critical: float
    significant: bool


def effective_count(weights: ArrayLike) -> float:
    """Kish's (Σw)² / Σw²: how many equal weights would give a mean of the same variance.

    Parameters
    ----------
    weights : array_like
        Of the pairs or the points. None may be negative, and one must be positive.

    Returns
    -------
    float
        The count to give an F-test, rounded to six decimals.

    Examples
    --------
    >>> effective_count([3, 3, 0]), effective_count([1, 3])
    (2.0, 1.6)
    """
    return round(float(1 / (shares(checked_weights(weights).ravel()) ** 2).sum()), 6)


def f_test_stress(first: float, second: float, pairs: float, *, alpha: float = 0.05) -> FTest:
    """Compare two STRESS values on the same `pairs` pairs, as CIE 217:2016 does.

    It has `pairs` − 1 degrees of freedom, and assumes residuals that are normal, of one variance,
    and independent between pairs and between the models.

    Parameters
    ----------
    first, second : float
        The STRESS of each model.
    pairs : float
        The number of colour pairs, or the `effective_count` of their weights.
    alpha : float, default 0.05
        The significance level.

    Returns
    -------
    FTest
        The squared ratio of the values, its p-value, and whether it is significant.

    References
    ----------
    García, Huertas, Melgosa and Cui (2007), J. Opt. Soc. Am. A 24, 1823.

    Examples
    --------
    >>> f_test_stress(0.19, 0.40, 307).significant
    True
    """
    return _f_test(first, second, "pairs", pairs, 1, alpha)


def f_test_d_ev(
    first: float, second: float, points: float, *, dimension: int = 2, alpha: float = 0.05
) -> FTest:
    """Compare two pooled d_ev values on the same `points` tensors.

    Σ ln² μ is the squared norm of the symmetric matrix ln h, which has n (n + 1) / 2 free elements,
    not n. With one scale factor that leaves 3 `points` − 1 degrees of freedom for ellipses and 6
    `points` − 1 for ellipsoids. It assumes that ln h is normal and isotropic, and independent
    between points and between the models.

    Parameters
    ----------
    first, second : float
        The pooled d_ev of each model.
    points : float
        The number of tensors, or the `effective_count` of their weights.
    dimension : int, default 2
        The n of the tensors: 2 for ellipses and 3 for ellipsoids.
    alpha : float, default 0.05
        The significance level.

    Returns
    -------
    FTest
        The squared ratio of the values, its p-value, and whether it is significant.

    References
    ----------
    De Visschere proposes the test in the Discussion, without its degrees of freedom.

    Examples
    --------
    >>> f_test_d_ev(0.23, 0.48, 25).dof
    74
    """
    if dimension not in (2, 3):
        raise InputError(f"dimension is {dimension!r}, not 2 or 3")
    return _f_test(first, second, "points", points, dimension * (dimension + 1) // 2, alpha)


def _number(value: float, name: str) -> float:
    array = finite(value, name)
    if array.ndim or array < 0:
        raise InputError(f"{name} is negative or not a single number")
    return float(array)


def _f_test(first: float, second: float, name: str, count: float, each: int, alpha: float) -> FTest:
    from scipy.special import fdtr, fdtri  # slow to import

    first, second = _number(first, "first"), _number(second, "second")
    dof = count * each - 1 if isinstance(count, Real) else np.nan
    if not 1 <= dof < np.inf:
        raise InputError(f"{name} is {count!r}, not a number that leaves a degree of freedom")
    level = real(alpha, "alpha")
    if level.ndim or not 0 < level < 1:
        raise InputError(f"alpha is {alpha!r}, not between 0 and 1")
    with np.errstate(all="ignore"):  # a perfect match gives 0, infinity or NaN
        f = (np.float64(first) / second) ** 2
        p_value = float(np.minimum(2 * fdtr(dof, dof, min(f, 1 / f)), 1))
    return FTest(
        float(f),
        int(dof) if dof == int(dof) else float(dof),
        p_value,
        float(fdtri(dof, dof, level / 2)),
        p_value < float(level),
    )
