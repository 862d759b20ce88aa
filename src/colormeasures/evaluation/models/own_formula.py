"""A user's formula, from a Python file. An error in it is reported as theirs, with its line."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.models.formulas import Stimuli


class OwnFormulaError(InputError):
    """The user's code has failed."""


@contextmanager
def _blamed(path: Path, name: str) -> Iterator[None]:
    try:
        with redirect_stdout(sys.stderr):  # what it prints must not get into JSON
            yield
    except (Exception, SystemExit) as error:
        raise OwnFormulaError(
            f"your model {path}:{name} failed {_where(error, path)}: "
            f"{type(error).__name__}: {error}"
        ) from error


def _where(error: BaseException, path: Path) -> str:
    if isinstance(error, SyntaxError) and error.filename == str(path):
        return f"at line {error.lineno}"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename == str(path):
            return f"at line {frame.lineno}"
    return "when called with xyz_1, xyz_2 of shape (N, 3) and a white"


def load(path: Path, name: str) -> Callable[[Stimuli], FloatArray]:
    """The function gets two arrays of shape (N, 3), which it may change, and one white."""
    module = sys.modules[f"_model_{path.stem}"] = ModuleType(f"_model_{path.stem}")
    module.__file__ = str(path)
    sys.path.insert(0, str(path.parent))  # as for a script, so that it finds its neighbours
    try:
        with _blamed(path, name):  # an import would leave a __pycache__ in the user's folder
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
    finally:
        sys.path.remove(str(path.parent))
    function = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"your model {path}:{name}: the file defines no function {name!r}")

    def distance(pairs: Stimuli) -> FloatArray:
        shape = pairs.xyz[0].shape
        first, second, whites = (
            np.broadcast_to(x, shape).reshape(-1, 3) for x in (*pairs.xyz, pairs.white)
        )
        distinct, group = np.unique(whites, axis=0, return_inverse=True)
        e = np.empty(len(first))
        for k, white in enumerate(distinct):
            rows = group.ravel() == k
            with _blamed(path, name):
                found = np.asarray(function(first[rows], second[rows], white.copy()))
            if found.shape != (rows.sum(),) or found.dtype.kind not in "fiu" or (found < 0).any():
                raise InputError(
                    f"your model {path}:{name} must return a real ΔE of at least 0 for each "
                    f"pair. For {rows.sum()} pairs it gave "
                    f"{np.array2string(found, threshold=4, edgeitems=1)}, of shape {found.shape}"
                )
            e[rows] = found
        return e.reshape(shape[:-1])

    return distance
