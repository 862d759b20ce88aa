"""A user's formula, passed or from a file. An error in it is reported as theirs, with its line."""

import inspect
import sys
import traceback
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import (
    AbstractContextManager,
    contextmanager,
    nullcontext,
    redirect_stdout,
    suppress,
)
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Groups, IntArray
from colormeasures.evaluation.models._neighbours import Neighbours
from colormeasures.evaluation.models._traces import Traces, traces_of
from colormeasures.evaluation.models.formulas import VIEWING, Stimuli

if sys.version_info >= (3, 14):  # which would evaluate names that only a type checker imports
    from annotationlib import Format

    _signature = partial(inspect.signature, annotation_format=Format.STRING)
else:
    _signature = inspect.signature

Function = Callable[..., ArrayLike]  # of xyz_1, xyz_2 and the white, and perhaps of la and yb
Viewing = Mapping[str, ArrayLike]
PROBE_PAIR = (0.27, 0.22, 0.25), (0.32, 0.24, 0.36)  # relative to the white
ROUNDING = 1e-4  # relative, of the ΔE of so large a pair in single precision


class OwnFormulaError(InputError):
    """The user's code has failed."""


@dataclass(frozen=True)
class _Author:
    """Where the user's code is, for a message that blames it."""

    name: str
    file: str | None
    lacks: tuple[str, ...] = ()  # parameters that the function needs, and we do not fill

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            if isinstance(error, TypeError) and any(repr(x) in cause for x in self.lacks):
                cause += (
                    ". Call the adapting luminance la and the background yb, and we pass them. "
                    "Any other parameter needs a default"
                )
            message = f"your model {self.name} failed {self._where(error)}: {cause}"
            raise OwnFormulaError(message) from error

    def _where(self, error: BaseException) -> str:
        if isinstance(error, SyntaxError) and error.filename == self.file:
            return f"at line {error.lineno}"
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if frame.filename == self.file:
                return f"at line {frame.lineno}"
        return "when called with xyz_1, xyz_2 of shape (N, 3) and a white"


@dataclass(eq=False)
class OwnDistance:
    """The function gets two arrays of shape (N, 3), which it may change, and one white.

    Earlier releases gave it a white in each row, so that form is the second to be tried. If it
    fails too, the user sees both errors. A function may also misread the one white and not fail:
    `whites[0]` is then its X. We notice that by trying one pair with both shapes.
    """

    function: Function
    author: _Author
    takes: list[str]  # those of la and yb that it gets
    signed: bool = False  # then it may give a negative ΔE
    setting: Callable[[], AbstractContextManager[object]] = nullcontext  # in which it runs
    traces: Traces | None = None  # of its file
    has_settings: bool = False  # of la or yb, which it must then take
    in_rows: bool = False  # whether its last ΔE came from a white in each row
    is_guessed: bool = False  # whether it gets that form though it gave a ΔE for one white

    def __call__(self, pairs: Stimuli, **viewing: ArrayLike) -> FloatArray:
        shape = pairs.xyz[0].shape[:-1]  # this may import colour, which no neighbour must hide
        with self.setting():
            e = self._with_what_it_takes(pairs, {**VIEWING, **viewing})
        if (e < 0).any() and not self.signed:
            raise OwnFormulaError(self._fault(e[e < 0], e.size))
        return e.reshape(shape)

    def on_hidden_module(self) -> str | None:
        """For after its calls, in which it may import too."""
        if self.traces is None or not self.traces.folders:  # spares a search of all modules
            return None
        with self.setting():
            return self.traces.on_hidden_module()

    def _with_what_it_takes(self, pairs: Stimuli, viewing: Viewing) -> FloatArray:
        # A wrapper shows the signature of what it wraps, even if it supplies la and yb itself.
        if self.takes and hasattr(self.function, "__wrapped__") and not self.has_settings:
            with suppress(OwnFormulaError):
                e = self._in_any_form(pairs, {})
                self.takes = []
                return e
        return self._in_any_form(pairs, {name: viewing[name] for name in self.takes})

    def _in_any_form(self, pairs: Stimuli, viewing: Viewing) -> FloatArray:
        if self.is_guessed:
            return self._white_by_white(pairs, viewing, in_rows=True)
        try:
            e = self._white_by_white(pairs, viewing, in_rows=False)
        except OwnFormulaError as error:
            return self._retried(pairs, viewing, error)
        self.is_guessed = e.size > 0 and self._misreads_one_white(pairs.white, viewing)
        return self._white_by_white(pairs, viewing, in_rows=True) if self.is_guessed else e

    def _retried(self, pairs: Stimuli, viewing: Viewing, first: OwnFormulaError) -> FloatArray:
        try:
            return self._white_by_white(pairs, viewing, in_rows=True)
        except OwnFormulaError as error:
            second = str(error)
        if not self.has_settings:
            with suppress(OwnFormulaError):  # it may rely on the shapes of the colours
                return self._called(pairs.xyz[0], pairs.xyz[1], pairs.white, {})
        if second == str(first):
            raise first
        second = second.removeprefix(f"your model {self.author.name} ")
        message = f"{str(first).rstrip('. ')}. Tried again with a white in each row, it {second}"
        raise OwnFormulaError(message) from first.__cause__

    def _white_by_white(self, pairs: Stimuli, viewing: Viewing, in_rows: bool) -> FloatArray:
        """One call for each white and viewing condition."""
        self.in_rows, shape = in_rows, pairs.xyz[0].shape
        first, second, whites = (
            np.broadcast_to(x, shape).reshape(-1, 3) for x in (*pairs.xyz, pairs.white)
        )
        seen = {name: np.broadcast_to(x, shape[:-1]).ravel() for name, x in viewing.items()}
        e = np.empty(len(first))
        for rows in _rows_of_each(np.column_stack([whites, *seen.values()])):
            white = whites[rows] if in_rows else whites[rows[0]]
            numbers = {name: float(x[rows[0]]) for name, x in seen.items()}
            e[rows] = self._called(first[rows], second[rows], white, numbers)
        return e

    def _misreads_one_white(self, whites: FloatArray, viewing: Viewing) -> bool:
        """Whether it takes one white for a white in each row, as `whites[0]` and `zip` do.

        A function that reads `white[1]` fails on a single row, and so is never taken for one.
        """
        whites = whites.reshape(-1, 3)
        white = whites[(np.ptp(whites, axis=1) / whites[:, 1]).argmax()]  # X = Y = Z would hide it

        def of_copies(count: int, given: FloatArray) -> FloatArray:
            first, second = (np.tile(white * colour, (count, 1)) for colour in PROBE_PAIR)
            return self.tried(first, second, given, viewing)

        [one] = of_copies(1, white[None])
        if np.isnan(one):  # it may squeeze the axis of a single pair away
            one = of_copies(2, white[None])[0]
        if not _agree(of_copies(5, np.tile(white, (5, 1))), one):
            return False
        # Not 5 copies, or `np.empty` might hand the function the values of that call.
        e = of_copies(7, white)
        if _agree(e, one):
            return False
        # A use of one white, as `white[::-1]` is, needs its Y and does not treat that like its Z.
        others = (of_copies(7, x) for x in (white * [1, 0.5, 1], white[[0, 2, 1]]))
        return not _agree(e, e[0]) or any(_agree(other, e[0]) for other in others)

    def tried(
        self, first: FloatArray, second: FloatArray, white: FloatArray, viewing: Viewing
    ) -> FloatArray:
        """The ΔE of pairs of our own, under the first viewing condition. NaN, if the call fails."""
        numbers = {name: float(np.ravel(x)[0]) for name, x in viewing.items()}
        try:
            e = self.function(first, second, white.copy(), **numbers)
            return np.array(e, float).reshape(len(first))
        except (Exception, SystemExit):
            return np.full(len(first), np.nan)

    def _called(
        self, first: FloatArray, second: FloatArray, white: FloatArray, viewing: Viewing
    ) -> FloatArray:
        with self.author.blamed():
            result = self.function(first.copy(), second.copy(), white.copy(), **viewing)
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


def _rows_of_each(conditions: FloatArray) -> Iterable[IntArray]:
    if len(conditions) and (conditions == conditions[0]).all():  # usual, and sorting is slow
        return [np.arange(len(conditions))]
    distinct, codes = np.unique(conditions, axis=0, return_inverse=True)
    return Groups(codes.ravel(), tuple(map(str, range(len(distinct))))).members().values()


def _distance(function: Function, name: str, file: str | None) -> OwnDistance:
    try:
        later = list(_signature(function).parameters.values())[3:]
    except (TypeError, ValueError):  # compiled code may have no signature
        later = []
    needed = [x.name for x in later if x.default is x.empty]
    author = _Author(name, file, lacks=tuple(x for x in needed if x not in VIEWING))
    return OwnDistance(function, author, takes=[x for x in needed if x in VIEWING])


def passed(function: Function, name: str, signed: bool = False) -> Callable[..., FloatArray]:
    """The ΔE of a function that is given directly."""
    inner = getattr(function, "func", function)  # of a partial
    file = getattr(getattr(inner, "__code__", None), "co_filename", None)
    return replace(_distance(function, name, file), signed=signed)


def load(path: Path, name: str, settings: Collection[str] = ()) -> Callable[..., FloatArray]:
    """The ΔE of a function in a file. `settings` are those of la and yb that the user has set."""
    author, neighbours = _Author(f"{path}:{name}", str(path)), Neighbours(path.parent.resolve())
    traces = traces_of(neighbours.folder / path.name)
    module = sys.modules[f"_model_{path.stem}"] = ModuleType(f"_model_{path.stem}")
    module.__file__ = str(path)

    @contextmanager
    def setting() -> Iterator[None]:
        # Prints must stay out of JSON.
        with neighbours.in_place(), neighbours.on_the_path(), redirect_stdout(sys.stderr):
            yield

    with setting(), traces.recorded(), author.blamed():
        # An import would leave a __pycache__ in the user's folder.
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    function = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"your model {author.name}: the file defines no function {name!r}")
    own = _distance(function, author.name, author.file)
    if refused := [x for x in settings if x not in own.takes]:
        raise InputError(
            f"your model {author.name} cannot be given {refused[0]}: that needs a parameter "
            f"{refused[0]}, after the white and without a default"
        )
    return replace(own, setting=setting, traces=traces, has_settings=bool(settings))
