"""The config, completed and checked before any job starts."""

import copy
import math
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from colormeasures._errors import InputError
from colormeasures.evaluation import axes
from colormeasures.evaluation.models.predictors import check_name
from rulekit import figures

WORKFLOW = Path(__file__).parents[2]
Config = dict[str, Any]
TEXT = {"path", "models", "columns", "sheet", "axes"}  # keys whose values may look like numbers


def _yaml(name: str) -> Config:
    return dict(yaml.safe_load((WORKFLOW / name).read_bytes()))


def defaults() -> Config:
    return _yaml("config.yaml")


def _merged(base: Any, given: Any) -> Any:
    if isinstance(base, dict) and isinstance(given, dict):
        return base | {key: _merged(base.get(key), value) for key, value in given.items()}
    return given


def _numbers(value: Any) -> Any:
    """Snakemake passes the nested values of --config as strings."""
    if isinstance(value, dict):
        return {
            key: x if key in TEXT and not (isinstance(x, dict) and "path" in x) else _numbers(x)
            for key, x in value.items()
        }
    if isinstance(value, list):
        return [_numbers(x) for x in value]
    for kind in (int, float) if isinstance(value, str) else ():
        with suppress(ValueError):
            return kind(value)
    return value


def complete(config: Config, as_module: bool) -> Config:
    """A module gets no defaults from Snakemake, and may share its config with its user."""
    if as_module:
        usual = defaults()
        ours = {key: config[key] for key in usual if key in config}
        style = ours.get("style")
        if not (isinstance(style, dict) and style.keys() & usual["style"].keys()):
            ours.pop("style", None)  # the user's own key of that name
        config = _merged(usual, ours)
    config = _numbers(copy.deepcopy(config))
    style = config.get("style")
    if isinstance(style, dict) and isinstance(word := style.get("additions"), str):
        style["additions"] = yaml.SafeLoader.bool_values.get(word.lower(), word)
    return dict(config)


def schema_errors(config: Config) -> list[str]:
    """Each fault with its key. Snakemake's `validate` gives one, under a dump of the schema."""
    schema = _yaml("config.schema.yaml")
    each, several = (
        schema["$defs"]["parameters"],
        {"type": "array", "minItems": 1, "uniqueItems": True},
    )
    schema["properties"]["figures"]["properties"] = {
        figure: {
            "type": "object",
            "additionalProperties": False,
            "required": list(figures.parameters(figure)),
            "properties": {
                name: several | {"items": each.get(name, {})} if is_list else each.get(name, {})
                for name, is_list in figures.parameters(figure).items()
            },
        }
        for figure in figures.known()
    }
    base = jsonschema.Draft202012Validator
    types = base.TYPE_CHECKER.redefine_many(
        {
            "number": lambda _, x: type(x) in (int, float) and math.isfinite(x),
            "integer": lambda _, x: type(x) is int,
        }
    )
    validator = jsonschema.validators.extend(base, type_checker=types)(schema)
    return sorted(
        f"{'.'.join(['config', *map(str, error.absolute_path)])}: {error.message}"
        + (f" ({error.schema['description']})" if "description" in error.schema else "")
        for error in validator.iter_errors(config)
    )


def meaning_errors(config: Config) -> Iterator[str]:
    """The faults that a schema cannot see."""
    for name, given in config["figures"].items():
        if given.get("from_deg", 0) >= given.get("to_deg", 1):
            yield f"config.figures.{name}.from_deg is not below to_deg"
    try:
        for model in config["macadam"]["models"]:
            check_name(model)
    except InputError as error:
        yield f"config.macadam.models: {error}"
    for name, given in config["tables"].items():
        if not Path(given["path"]).is_file():
            yield f"config.tables.{name}.path: there is no file {given['path']}"
            continue
        try:
            _check_table(given)
        except InputError as error:
            yield f"config.tables.{name}: {error}"


def _check_table(given: Config) -> None:
    """A model may be a column, so this reads the table's header."""
    if "axes" in given:
        axes.parse(given["axes"])
    if not given.get("models"):
        return
    # These are slow to import.
    from colormeasures.evaluation.reading import finding, meaning, sources
    from colormeasures.evaluation.reading.options import Options

    options = Options.of(**{key: value for key, value in given.items() if key != "path"})
    with sources.readable():
        layout = finding.find_table(Path(given["path"]), options).layout
    meaning.check_models(layout, options)


def _caseless(path: Path) -> str:
    """As a Mac's disk compares names."""
    return unicodedata.normalize("NFC", str(path)).casefold()


def overwritten(config: Config, outputs: list[str]) -> Iterator[str]:
    """Snakemake removes a job's outputs before it starts, so none may be a user's table."""
    taken = {_caseless(Path(path).parent.resolve() / Path(path).name) for path in outputs}
    for name, given in config["tables"].items():
        path = Path(given["path"])
        if {_caseless(path.resolve()), _caseless(path.parent.resolve() / path.name)} & taken:
            yield (
                f"config.tables.{name}.path: the workflow would write over {path}. "
                "Move the file, or give the table another name"
            )
