"""Tensors on their way into a measure: checked, broadcast, and taken a block at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colormeasures._errors import InputError
from colormeasures._numerics.checks import EPS, FloatArray, common_shape, element, real

# By dimension. Beyond these, rounding of the elements hides the long axis.
MAX_AXIS_RATIO = {2: 1e7, 3: 1e5}
BLOCK = 8192  # pairs at a time, so that temporaries stay in the cache
Averages = TypeVar("Averages", bound=tuple[FloatArray, ...])  # a named tuple


def cross(a: FloatArray, b: FloatArray, c: FloatArray, d: FloatArray) -> FloatArray:
    """a b − c d with 25 extra bits: products of the leading halves are exact."""
    ah, bh, ch, dh = ((x.view(np.int64) & -(1 << 27)).view(np.float64) for x in (a, b, c, d))
    tails = (ah * (b - bh) + (a - ah) * b) - (ch * (d - dh) + (c - ch) * d)
    return np.asarray((ah * bh - ch * dh) + tails)


def cholesky(m: FloatArray) -> list[FloatArray]:
    """Elements 11, 21, 22, 31, 32, 33 of the factor of `m`, of shape (3, 3, N)."""
    l11 = np.sqrt(m[0, 0])
    l21, l31 = m[0, 1] / l11, m[0, 2] / l11
    l22 = np.sqrt(m[1, 1] - l21**2)
    l32 = (m[1, 2] - l21 * l31) / l22
    return [l11, l21, l22, l31, l32, np.sqrt(m[2, 2] - l31**2 - l32**2)]


@dataclass
class TensorBlock:
    """A block of checked pairs as (n, n, N), each tensor brought to a size near one."""

    g: FloatArray
    ref: FloatArray
    det_g: FloatArray
    det_ref: FloatArray
    log_ratio: FloatArray  # ln of the factor taken out of g, less that taken out of ref
    log_size: FloatArray  # ln of the factor taken out of ref

    def select(self, chosen: NDArray[np.bool_]) -> "TensorBlock":
        return TensorBlock(*(x[..., chosen] for x in vars(self).values()))


class _Argument:
    """One tensor argument, checked a block at a time."""

    def __init__(self, value: ArrayLike, name: str) -> None:
        self.name, self.array = name, real(value, name)
        if self.array.shape[-2:] not in ((2, 2), (3, 3)):
            raise InputError(f"{name} has shape {self.array.shape}, not (..., 2, 2) or (..., 3, 3)")
        self.n, self.shape = self.array.shape[-1], self.array.shape[:-2]
        # Inverting or transforming a tensor leaves more asymmetry than one rounding.
        self.asymmetry = 1e-6 if getattr(value, "dtype", None) == np.float32 else 1e-10

    def flat(self, shape: tuple[int, ...]) -> FloatArray:
        return np.broadcast_to(self.array, (*shape, self.n, self.n)).reshape(-1, self.n, self.n)

    @np.errstate(all="ignore")  # bad tensors become NaN and fail the comparisons
    def unpack(self, block: FloatArray) -> tuple[FloatArray, FloatArray, NDArray[Any], Any]:
        """Scaled elements, their determinants, the binary exponents, and which are valid."""
        m = block.transpose(1, 2, 0).copy()
        exponent = np.frexp(np.maximum.reduce([m[i, i] for i in range(self.n)]))[1]
        np.ldexp(m, -exponent, out=m)
        valid = m[0, 0] > 0
        for i, j in combinations(range(self.n), 2):
            valid &= abs(m[i, j] - m[j, i]) <= self.asymmetry
            m[i, j] = m[j, i] = (m[i, j] + m[j, i]) / 2
        if self.n == 2:
            det = cross(m[0, 0], m[1, 1], m[0, 1], m[0, 1])
            trace = minors = m[0, 0] + m[1, 1]
        else:
            l11, _, l22, _, _, l33 = cholesky(m)
            det, trace = (l11 * l22 * l33) ** 2, m[0, 0] + m[1, 1] + m[2, 2]
            minors = sum(m[i, i] * m[j, j] - m[i, j] ** 2 for i, j in combinations(range(3), 2))
        # tr g tr g⁻¹ is the squared axis ratio, to within a factor below n.
        valid &= trace * minors < (self.n * MAX_AXIS_RATIO[self.n] ** 2) * det
        return m, det, exponent, valid

    def fault(self) -> tuple[tuple[int, ...], str] | None:
        valid = self.unpack(self.flat(self.shape))[3]
        if valid.all():
            return None
        index = tuple(map(int, np.unravel_index(valid.argmin(), self.shape)))
        g = self.array[index]
        if not np.isfinite(g).all():
            return index, "is not finite"
        if g.any():
            g = g / abs(g).max()
        if abs(g - g.T).max() > self.asymmetry:
            return index, "is not symmetric"
        if np.linalg.eigvalsh(g)[0] <= 0:
            return index, "is not positive definite"
        limit = MAX_AXIS_RATIO[self.n]
        return index, f"is barely positive definite: its axis ratio exceeds {limit:.0e}"

    def refuse_faults(self) -> None:
        if fault := self.fault():
            index, cause = fault
            raise InputError(f"{element(self.name, index)} {cause}")


def first_fault(g: ArrayLike) -> tuple[tuple[int, ...], str] | None:
    """The index of the first tensor that a measure would refuse, and why."""
    return _Argument(g, "g").fault()


def _merge_multiples(pairs: TensorBlock) -> None:
    """Make g equal to ref where it is a rounded multiple, as thin tensors magnify rounding."""
    ratio = pairs.g[0, 0] / pairs.ref[0, 0]
    same = np.ones(len(ratio), dtype=bool)
    for i, j in list(combinations_with_replacement(range(len(pairs.g)), 2))[1:]:
        same &= abs(pairs.g[i, j] - ratio * pairs.ref[i, j]) <= 6 * EPS * abs(pairs.g[i, j])
        if not same.any():
            return
    pairs.g[..., same], pairs.det_g[same] = pairs.ref[..., same], pairs.det_ref[same]
    pairs.log_ratio[same] += np.log(ratio[same])


def blockwise(
    g: ArrayLike,
    g_ref: ArrayLike,
    of_ellipses: Callable[[TensorBlock], Averages],
    of_ellipsoids: Callable[[TensorBlock], Averages],
) -> Averages:
    """Check and broadcast the pairs, and gather their averages in the broadcast shape."""
    first, second = _Argument(g, "g"), _Argument(g_ref, "g_ref")
    if first.n != second.n:
        raise InputError(f"shapes disagree: g {first.array.shape}, g_ref {second.array.shape}")
    shape = common_shape(g=first.array.shape, g_ref=second.array.shape)[:-2]
    flat_g, flat_ref = first.flat(shape), second.flat(shape)
    for start in range(0, max(len(flat_g), 1), BLOCK):
        block = slice(start, start + BLOCK)
        m_g, det_g, exponent_g, valid_g = first.unpack(flat_g[block])
        m_ref, det_ref, exponent, valid_ref = second.unpack(flat_ref[block])
        if not (valid_g.all() and valid_ref.all()):
            first.refuse_faults()
            second.refuse_faults()
        ln2 = np.log(2)
        pairs = TensorBlock(
            m_g, m_ref, det_g, det_ref, (exponent_g - exponent) * ln2, exponent * ln2
        )
        _merge_multiples(pairs)
        results = of_ellipses(pairs) if first.n == 2 else of_ellipsoids(pairs)
        if start == 0:
            out = np.empty((len(results), len(flat_g)))
        for row, result in zip(out, results):
            row[block] = result
    return type(results)(*out.reshape(len(out), *shape))
