"""A user's formula, passed or from a file. An error in it is reported as theirs, with its line."""

import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Groups, IntArray
from colormeasures.evaluation.models.formulas import Stimuli

Function = Callable[[FloatArray, FloatArray, FloatArray], ArrayLike]
PROBE_PAIR, PROBE_WHITE = ((30.0, 22.0, 9.0), (35.0, 24.0, 13.0)), (110.0, 100.0, 36.0)
ROUNDING = 1e-4  # relative, of that pair's ΔE in single precision


class OwnFormulaError(InputError):
    """The user's code has failed."""


@dataclass(frozen=True)
class _Author:
    """Where the user's code is, for a message that blames it."""

    name: str
    file: str | None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            raise OwnFormulaError(
                f"your model {self.name} failed {self._where(error)}: "
                f"{type(error).__name__}: {error}"
            ) from error

    def _where(self, error: BaseException) -> str:
        if isinstance(error, SyntaxError) and error.filename == self.file:
            return f"at line {error.lineno}"
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if frame.filename == self.file:
                return f"at line {frame.lineno}"
        return "when called with xyz_1, xyz_2 of shape (N, 3) and a white"


@dataclass(frozen=True)
class _Distance:
    """The function gets two arrays of shape (N, 3), which it may change, and one white."""

    function: Function
    author: _Author
    signed: bool = False  # then it may give a negative ΔE

    def __call__(self, pairs: Stimuli) -> FloatArray:
        e = self._in_any_form(pairs)
        if (e < 0).any() and not self.signed:
            raise OwnFormulaError(self._fault(e[e < 0], e.size))
        return e.reshape(pairs.xyz[0].shape[:-1])

    def _in_any_form(self, pairs: Stimuli) -> FloatArray:
        first, second, whites = (
            np.broadcast_to(x, pairs.xyz[0].shape).reshape(-1, 3) for x in (*pairs.xyz, pairs.white)
        )
        if self._misreads_one_white:
            return self._called(first, second, whites)
        errors = []
        try:
            return self._white_by_white(first, second, whites)
        except OwnFormulaError as error:
            errors.append(error)
        try:
            return self._called(first, second, whites)
        except OwnFormulaError as error:
            errors.append(error)
        with suppress(OwnFormulaError):  # it may rely on the shapes of the colours
            return self._called(pairs.xyz[0], pairs.xyz[1], pairs.white)
        raise max(errors, key=_progress)

    @cached_property
    def _misreads_one_white(self) -> bool:
        """Whether it takes one white for a white in each row, as `whites[0]` and `zip` do.

        A formula gives every copy of a pair the same ΔE. One that uses the white uses its Y, and
        does not treat that like its Z.
        """
        x, y, z = PROBE_WHITE
        e = self._probed(np.array([x, y, z]), 7)
        with_other_y = (self._probed(np.array(white), 7) for white in ([x, z, y], [x, y / 2, z]))
        if np.isfinite(e) and not any(_agree(e, other) for other in with_other_y):
            return False
        # Not 7 rows, or `np.empty` might later hand the function these values.
        few, more = (self._probed(np.tile(PROBE_WHITE, (count, 1)), count) for count in (2, 5))
        return _agree(few, more) and not _agree(few, e)

    def _probed(self, white: FloatArray, copies: int) -> float:
        """The ΔE of one pair. NaN, if the call fails or if the pair's copies differ."""
        first, second = (np.tile(colour, (copies, 1)) for colour in PROBE_PAIR)
        try:
            e = self._called(first, second, white)
        except OwnFormulaError:
            return np.nan
        return float(e[0]) if _agree(e, e[0]) else np.nan

    def _white_by_white(
        self, first: FloatArray, second: FloatArray, whites: FloatArray
    ) -> FloatArray:
        e = np.empty(len(first))
        for rows in _rows_of_each(whites):
            e[rows] = self._called(first[rows], second[rows], whites[rows[0]])
        return e

    def _called(self, first: FloatArray, second: FloatArray, white: FloatArray) -> FloatArray:
        with self.author.blamed():
            result = self.function(first.copy(), second.copy(), white.copy())
            found = np.asarray(result)
            if found.dtype == object and found.shape == first.shape[:-1]:  # as from mpmath
                found = found.astype(float)
        if found.shape != first.shape[:-1] or found.dtype.kind not in "fiu":
            fault = self._fault(found, first.size // 3)
            raise OwnFormulaError(f"{fault}, of shape {found.shape}")
        return np.where(np.ma.getmask(result), np.nan, found.astype(float))

    def _fault(self, found: FloatArray, count: int) -> str:
        return (
            f"your model {self.author.name} must return a real ΔE of at least 0 for each pair. "
            f"For {count} pairs it gave {np.array2string(found, threshold=4, edgeitems=1)}"
        )


def _agree(e: ArrayLike, other: float) -> bool:
    return np.allclose(e, other, rtol=ROUNDING, atol=0)


def _progress(error: OwnFormulaError) -> list[float]:
    """How far a function came before it failed. It stops early on a white of the wrong shape."""
    if error.__cause__ is None:  # it has returned
        return [np.inf]
    places: list[float] = []
    call = error.__cause__.__traceback__
    while call is not None:
        places.append(call.tb_lasti)  # finer than the line, of which a lambda has only one
        call = call.tb_next
    return places


def _rows_of_each(whites: FloatArray) -> Iterable[IntArray]:
    if len(whites) and (whites == whites[0]).all():  # the usual case, and sorting rows is slow
        return [np.arange(len(whites))]
    distinct, codes = np.unique(whites, axis=0, return_inverse=True)
    return Groups(codes.ravel(), tuple(map(str, range(len(distinct))))).members().values()


def passed(function: Function, name: str, signed: bool = False) -> Callable[[Stimuli], FloatArray]:
    """The ΔE of a function that is given directly."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    return _Distance(function, _Author(name, file), signed)


def load(path: Path, name: str) -> Callable[[Stimuli], FloatArray]:
    """The ΔE of a function in a file. What it prints must not get into JSON."""
    author = _Author(f"{path}:{name}", str(path))
    module = sys.modules[f"_model_{path.stem}"] = ModuleType(f"_model_{path.stem}")
    module.__file__ = str(path)
    sys.path.insert(0, str(path.parent))  # as for a script, so that it finds its neighbours
    try:
        # An import would leave a __pycache__ in the user's folder.
        with author.blamed(), redirect_stdout(sys.stderr):
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
    finally:
        sys.path.remove(str(path.parent))
    function = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"your model {path}:{name}: the file defines no function {name!r}")
    checked = _Distance(function, author)

    def distance(pairs: Stimuli) -> FloatArray:
        with redirect_stdout(sys.stderr):
            return checked(pairs)

    return distance
