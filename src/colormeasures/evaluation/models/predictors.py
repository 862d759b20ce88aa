"""A model by its name, such as ciede2000:kl=2 or my.py:function, and the ΔE that it gives."""

import re
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray, common_shape, finite
from colormeasures.evaluation.models import own_formula
from colormeasures.evaluation.models.formulas import (
    FORMULAS,
    NO_DIFFERENCE,
    VIEWING,
    Formula,
    Stimuli,
)
from colormeasures.evaluation.spaces import SPACES
from colormeasures.evaluation.whites import White, white_point

Model = str | own_formula.Function  # as a user gives it
MODELS = tuple(FORMULAS)


@dataclass(frozen=True)
class Predictor:
    """A formula with the parameters that were asked for."""

    label: str  # in results
    title: str  # in print
    formula: Formula
    settings: dict[str, float] = field(default_factory=dict)
    power: float = 1
    least: float = 0  # a smaller ΔE is 0

    @property
    def own(self) -> own_formula.OwnDistance | None:
        """If the formula is a user's."""
        distance = self.formula.distance
        return distance if isinstance(distance, own_formula.OwnDistance) else None

    def parameters(self, viewing: Mapping[str, FloatArray]) -> dict[str, ArrayLike]:
        """Those that were not asked for follow `viewing`, or else have their defaults."""
        return {
            name: self.settings.get(name, viewing.get(name, default))
            for name, default in self.formula.parameters.items()
        }

    def assumed(self, viewing: Mapping[str, FloatArray]) -> list[str]:
        """Those of la and yb for which it gets our default."""
        takes = self.own.takes if self.own else self.formula.parameters
        return [x for x in VIEWING if x in takes and x not in self.settings and x not in viewing]

    def distance(self, pairs: Stimuli, viewing: Mapping[str, FloatArray]) -> FloatArray:
        with np.errstate(all="ignore"):
            e = np.asarray(self.formula.distance(pairs, **self.parameters(viewing)), float)
            if self.least:
                e = np.where(e < self.least, 0, e)
            if self.power != 1:
                e = e**self.power
        return e


def file_of(model: str) -> Path | None:
    """The Python file that a model's name refers to, if any."""
    match = re.match(r"(.*\.py)(:|$)", model)
    return Path(match[1]) if match else None


def settings_of(model: str, text: str, allowed: Collection[str]) -> dict[str, float]:
    """The parameters in a text such as kl=2,power=0.7."""
    settings: dict[str, float] = {}
    if not text:
        return settings
    for item in text.lower().replace(" ", "").split(","):
        name, _, value = item.partition("=")
        if name not in (*allowed, "power") or name in settings:
            raise InputError(
                f"model {model!r} has {name!r}, but takes {', '.join([*allowed, 'power'])}, "
                "once each"
            )
        if not re.fullmatch(r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", value) or not 0 < float(value) < 1e9:
            raise InputError(f"model {model!r} has {name}={value}, which is not a positive number")
        settings[name] = float(value)
    return settings


def check_name(model: str) -> tuple[str, dict[str, float]]:
    """The formula or function that a name asks for, and its parameters. It runs no user's code."""
    if path := file_of(model):
        name, _, text = model.rpartition(".py:")[2].partition(":")
        if not path.is_file():
            raise InputError(f"your model {model} needs the file {path}, which is missing")
        if not name.isidentifier():
            raise InputError(f"your model {model} must be FILE.py:FUNCTION")
        if not re.search(rb"\b%s\b|import \*" % name.encode(), path.read_bytes()):
            raise InputError(f"your model {model}: the file defines no function {name!r}")
        return name, settings_of(model, text, VIEWING)
    name, _, text = model.lower().replace(" ", "").partition(":")
    if name not in FORMULAS:
        raise InputError(f"model {model!r} is not one of {', '.join(MODELS)}, nor FILE.py:FUNCTION")
    return name, settings_of(model, text, FORMULAS[name].parameters)


def _title(name: str, settings: dict[str, float]) -> str:
    title = FORMULAS[name].title
    if name == "cmc":  # it has its l:c in its title
        title = "CMC({l:g}:{c:g})".format(**FORMULAS[name].parameters | settings)
        if "power" not in settings:
            return title
    if not settings:
        return title
    listed = ", ".join(f"{key} = {value:g}" for key, value in settings.items())
    return f"{title} ({listed})"


def predictor_of(model: Model, signed: bool = False) -> Predictor:
    """With `signed`, a function that is passed may give a negative ΔE, which no score takes."""
    if callable(model):
        label = getattr(model, "__name__", "model")
        formula = Formula(label, own_formula.passed(model, label, signed), VIEWING)
        return Predictor(label, label, formula)
    name, settings = check_name(model)
    parameters = {key: value for key, value in settings.items() if key != "power"}
    power = settings.get("power", 1)
    if path := file_of(model):
        formula = Formula(model, own_formula.load(path, name, parameters), VIEWING)
        return Predictor(model, model, formula, parameters, power)
    label, title = model.lower().replace(" ", ""), _title(name, settings)
    return Predictor(label, title, FORMULAS[name], parameters, power, least=NO_DIFFERENCE)


def warn_of_scale(white: White, space: str, *colours: FloatArray) -> None:
    """Colours from 0 to 1, as colour-science gives them, would pass for nearly black."""
    names = [coordinate.name for coordinate in SPACES[space].coordinates]
    if not isinstance(white, str) or "Y" not in names:
        return
    if all(x.size and x[..., names.index("Y")].max() <= 1 for x in colours):
        warnings.warn(
            f"no Y exceeds 1, but the white {white} has Y = 100. Unless the colours are that "
            "dark, give the white's X, Y and Z on their scale.",
            stacklevel=3,
        )


def warn_of_modules(predictor: Predictor) -> None:
    if predictor.own and (hidden := predictor.own.on_hidden_module()):
        warnings.warn(hidden, stacklevel=3)


def delta_e(
    model: Model, first: ArrayLike, second: ArrayLike, *, space: str = "XYZ", white: White = "D65"
) -> FloatArray:
    """The difference ΔE that a model gives for two colours.

    Parameters
    ----------
    model : str or callable
        One of `MODELS`, with any parameters as in "cmc:l=1,c=1"; or "FILE.py:FUNCTION"; or a
        function of two arrays of XYZ, of shape (N, 3), and one white on their scale.
    first, second : array_like, shape (..., 3)
        The colours. CIE94 and CMC take `first` as the standard.
    space : {"XYZ", "xyY", "uvY", "cielab", "cielch"}
        Their coordinates. The last is L*, C* and the hue angle in degrees.
    white : str or array_like, shape (..., 3)
        An illuminant such as "D65" or "D65/10", which has Y = 100, or XYZ. An illuminant with
        colours whose Y do not exceed 1 gives a `UserWarning`.

    Returns
    -------
    ndarray, shape (...)
        Not finite where the model is undefined. A built-in model gives 0 for a ΔE below 1e-6.

    Examples
    --------
    >>> pair = [50, 2.6772, -79.7751], [50, 0, -82.7485]
    >>> float(delta_e("ciede2000", *pair, space="cielab").round(4))
    2.0425
    """
    predictor = predictor_of(model, signed=True)
    if space not in SPACES:
        raise InputError(f"space {space!r} is not one of {', '.join(SPACES)}")
    a, b, xyz_white = finite(first, "first"), finite(second, "second"), white_point(white)
    for name, colours in ("first", a), ("second", b):
        if colours.shape[-1:] != (3,):
            raise InputError(f"{name} has shape {colours.shape}, not (..., 3)")
    shape = common_shape(first=a.shape, second=b.shape, white=xyz_white.shape)
    warn_of_scale(white, space, a, b)
    pairs = Stimuli((np.broadcast_to(a, shape), np.broadcast_to(b, shape)), space, xyz_white)
    e = predictor.distance(pairs, {})
    warn_of_modules(predictor)
    return e[()]
