"""A user's formula, passed or from a file. An error in it is reported as theirs, with its line."""

import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Groups, IntArray
from colormeasures.evaluation.models.formulas import Stimuli

Function = Callable[[FloatArray, FloatArray, FloatArray], ArrayLike]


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

    def __call__(self, pairs: Stimuli) -> FloatArray:
        e = self._in_any_form(pairs)
        if (e < 0).any():
            raise OwnFormulaError(self._fault(e[e < 0], e.size))
        return e.reshape(pairs.xyz[0].shape[:-1])

    def _in_any_form(self, pairs: Stimuli) -> FloatArray:
        first, second, whites = (
            np.broadcast_to(x, pairs.xyz[0].shape).reshape(-1, 3) for x in (*pairs.xyz, pairs.white)
        )
        try:
            return self._white_by_white(first, second, whites)
        except OwnFormulaError:
            # A function may rely on a white for each row, or on the shapes of the colours.
            for arguments in (first, second, whites), (*pairs.xyz, pairs.white):
                with suppress(OwnFormulaError):
                    return self._called(*arguments)
            raise

    def _white_by_white(
        self, first: FloatArray, second: FloatArray, whites: FloatArray
    ) -> FloatArray:
        e = np.empty(len(first))
        for rows in _rows_of_each(whites):
            e[rows] = self._called(first[rows], second[rows], whites[rows[0]])
        return e

    def _called(self, first: FloatArray, second: FloatArray, white: FloatArray) -> FloatArray:
        with self.author.blamed():
            found = np.asarray(self.function(first.copy(), second.copy(), white.copy()))
            if found.dtype == object and found.shape == first.shape[:-1]:  # as from mpmath
                found = found.astype(float)
        if found.shape != first.shape[:-1] or found.dtype.kind not in "fiu":
            fault = self._fault(found, first.size // 3)
            raise OwnFormulaError(f"{fault}, of shape {found.shape}")
        return found.astype(float)

    def _fault(self, found: FloatArray, count: int) -> str:
        return (
            f"your model {self.author.name} must return a real ΔE of at least 0 for each pair. "
            f"For {count} pairs it gave {np.array2string(found, threshold=4, edgeitems=1)}"
        )


def _rows_of_each(whites: FloatArray) -> Iterable[IntArray]:
    if len(whites) and (whites == whites[0]).all():  # the usual case, and sorting rows is slow
        return [np.arange(len(whites))]
    distinct, codes = np.unique(whites, axis=0, return_inverse=True)
    return Groups(codes.ravel(), tuple(map(str, range(len(distinct))))).members().values()


def passed(function: Function, name: str) -> Callable[[Stimuli], FloatArray]:
    """The ΔE of a function that is given directly."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    return _Distance(function, _Author(name, file))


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

    def distance(pairs: Stimuli) -> FloatArray:
        with redirect_stdout(sys.stderr):
            return _Distance(function, author)(pairs)

    return distance
