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
from colormeasures.evaluation.formulas import ColourPairs


@contextmanager
def _blamed(path: Path, name: str) -> Iterator[None]:
    try:
        with redirect_stdout(sys.stderr):  # what it prints must not get into JSON
            yield
    except (Exception, SystemExit) as error:
        lines = [
            x.lineno for x in traceback.extract_tb(error.__traceback__) if x.filename == str(path)
        ]
        if isinstance(error, SyntaxError) and error.filename == str(path):
            lines.append(error.lineno)
        where = (
            f"at line {lines[-1]}"
            if lines
            else "when called with xyz_1, xyz_2 of shape (N, 3) and a white"
        )
        raise InputError(
            f"your model {path}:{name} failed {where}: {type(error).__name__}: {error}"
        ) from error


def load(path: Path, name: str) -> Callable[[ColourPairs], FloatArray]:
    """The function gets two arrays of shape (N, 3), which it may change, and one white."""
    module = sys.modules[f"_model_{path.stem}"] = ModuleType(f"_model_{path.stem}")
    module.__file__ = str(path)
    sys.path.insert(0, str(path.parent))  # as for a script, so that it finds its neighbours
    try:
        with _blamed(path, name):  # an import would leave a __pycache__ in the user's folder
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
    finally:
        sys.path.remove(str(path.parent))
    if not callable(function := getattr(module, name, None)):
        raise InputError(f"your model {path}:{name}: the file defines no function {name!r}")

    def distance(pairs: ColourPairs) -> FloatArray:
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
