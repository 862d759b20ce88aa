"""A model by its name, such as ciede2000:kl=2 or my.py:function, and the ΔE that it gives."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray, common_shape, finite
from colormeasures.evaluation import own_formula
from colormeasures.evaluation.colours import SPACES, White, colour_science, white_point
from colormeasures.evaluation.formulas import FORMULAS, ColourPairs, Formula

__all__ = ["MODELS", "colour_science", "delta_e", "white_point"]

Model = str | Callable[[FloatArray, FloatArray, FloatArray], ArrayLike]
MODELS = tuple(FORMULAS)
ON_CIELAB = "cielab", "cie94", "cmc", "ciede2000", "din99"  # these need no white for CIELAB


@dataclass(frozen=True)
class Choice:
    """A formula with the parameters that were asked for."""

    label: str
    title: str
    formula: Formula
    settings: dict[str, float] = field(default_factory=dict)
    power: float = 1

    def distance(self, pairs: ColourPairs, viewing: Mapping[str, Any]) -> FloatArray:
        """Parameters that were not asked for follow `viewing`, or else have their defaults."""
        parameters = {name: viewing.get(name, x) for name, x in self.formula.parameters.items()}
        with np.errstate(all="ignore"):
            e = np.asarray(self.formula.distance(pairs, **parameters | self.settings), float)
            e = e**self.power if self.power != 1 else e
        if e.shape != pairs.given[0].shape[:-1]:
            raise InputError(f"model gave shape {e.shape} for colours {pairs.given[0].shape}")
        return e


def file_of(model: str) -> Path | None:
    """The Python file that a model's name refers to, if any."""
    return Path(match[1]) if (match := re.match(r"(.*\.py)(:|$)", model)) else None


def settings_of(model: str, text: str, allowed: Mapping[str, float]) -> dict[str, float]:
    settings: dict[str, float] = {}
    for item in text.lower().replace(" ", "").split(",") if text else ():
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
    path = file_of(model)
    asked = model.rpartition(".py:")[2] if path else model.lower().replace(" ", "")
    name, _, text = asked.partition(":")
    if path and not path.is_file():
        raise InputError(f"your model {model} needs the file {path}, which is missing")
    if path and not name.isidentifier():
        raise InputError(f"your model {model} must be FILE.py:FUNCTION")
    if path and not re.search(rb"\b%s\b|import \*" % name.encode(), path.read_bytes()):
        raise InputError(f"your model {model}: the file defines no function {name!r}")
    if not path and name not in FORMULAS:
        raise InputError(f"model {model!r} is not one of {', '.join(MODELS)}, nor FILE.py:FUNCTION")
    return name, settings_of(model, text, {} if path else FORMULAS[name].parameters)


def choose(model: Model) -> Choice:
    if callable(model):
        label = getattr(model, "__name__", "model")
        formula = Formula(label, lambda x: np.asarray(model(x.xyz[0], x.xyz[1], x.white)))
        return Choice(label, label, formula)
    name, settings = check_name(model)
    if path := file_of(model):
        formula, label, title = Formula(model, own_formula.load(path, name)), model, model
    else:
        formula, label = FORMULAS[name], model.lower().replace(" ", "")
        shown = ", ".join(f"{key} = {value:g}" for key, value in settings.items())
        title = formula.title
        if name == "cmc":  # it has its l:c in its title
            title = "CMC({l:g}:{c:g})".format(**formula.parameters | settings)
        title += f" ({shown})" * bool(settings and (name != "cmc" or "power" in settings))
    power = settings.pop("power", 1)
    return Choice(label, title, formula, settings, power)


def delta_e(
    model: Model, first: ArrayLike, second: ArrayLike, *, space: str = "XYZ", white: White = "D65"
) -> FloatArray:
    """ΔE between colours (..., 3) in "XYZ", "xyY", "uvY" or "cielab". Not finite where undefined.

    `model` is one of `MODELS`, with any parameters as in "cmc:l=1,c=1", or a function of the two
    colours' XYZ and the white's. CIE94 and CMC take `first` as the standard.

    >>> pair = [50, 2.6772, -79.7751], [50, 0, -82.7485]
    >>> float(delta_e("ciede2000", *pair, space="cielab").round(4))
    2.0425
    """
    choice = choose(model)
    if space not in SPACES:
        raise InputError(f"space {space!r} is not one of {', '.join(SPACES)}")
    a, b, xyz_white = finite(first, "first"), finite(second, "second"), white_point(white)
    for name, colours in ("first", a), ("second", b):
        if colours.shape[-1:] != (3,):
            raise InputError(f"{name} has shape {colours.shape}, not (..., 3)")
    shape = common_shape(first=a.shape, second=b.shape, white=xyz_white.shape)
    pairs = ColourPairs((np.broadcast_to(a, shape), np.broadcast_to(b, shape)), space, xyz_white)
    return choice.distance(pairs, {})[()]
