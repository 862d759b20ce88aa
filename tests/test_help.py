"""`help()` explains each public function and class. pytest runs the examples by itself."""

import dataclasses
import inspect
import re
from importlib import import_module

import pytest

MODULES = [
    "colormeasures.cli",
    "colormeasures.continuous",
    "colormeasures.discrete",
    "colormeasures.eigenvalue",
    "colormeasures.evaluation",
    "colormeasures.evaluation.models",
    "colormeasures.fitting",
    "colormeasures.geometric",
    "colormeasures.pooling",
    "colormeasures.tensors",
    "colormeasures.transformed",
]


def public(is_wanted):
    """What the modules name in `__all__`, as parameters of a test."""
    found = []
    for module in map(import_module, MODULES):
        for name in module.__all__:
            if is_wanted(getattr(module, name)):
                found.append(pytest.param(getattr(module, name), id=f"{module.__name__}.{name}"))
    assert found
    return found


def sections(documented):
    """The text under each numpydoc heading."""
    _, *pieces = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(documented), flags=re.MULTILINE)
    return dict(zip(pieces[::2], pieces[1::2]))


def explained(section):
    """The names at the head of each entry that has an indented description."""
    heads = re.findall(r"^(\S.*)\n +\S", section, flags=re.MULTILINE)
    return [name.strip(" *") for head in heads for name in head.partition(" : ")[0].split(",")]


@pytest.mark.parametrize("function", public(inspect.isfunction))
def test_a_function_explains_its_parameters_and_result_and_has_an_example(function):
    found = sections(function)
    assert explained(found.get("Parameters", "")) == list(inspect.signature(function).parameters)
    assert explained(found.get("Returns", ""))
    assert re.search(rf">>> .*\b{function.__name__}\(", found.get("Examples", ""))


@pytest.mark.parametrize("result", public(dataclasses.is_dataclass))
def test_a_class_explains_its_attributes_and_has_an_example(result):
    found = sections(result)
    fields = [field.name for field in dataclasses.fields(result)]
    assert explained(found.get("Attributes", "")) == fields
    assert ">>> " in found.get("Examples", "")
