"""The tests build the whole workflow three times, and compare the bytes.

| Build | Where | Differs in |
| --- | --- | --- |
| The fixture `built` | Here | Nothing: it runs as `make` does in a clone |
| From the wheel | test_outputs.py | One core, and another folder and matplotlibrc |
| As a module | test_module.py | A prefix, a config, and none of NumPy's vector extensions |

A new test should need no fourth. It can read `built`, change its own `copy` of that, or ask for
single targets in a `fresh` clone. Except from the wheel, the workflow runs with tests/startup/ on
Python's path, which hides pandas and stops the garbage collector, so that its jobs start sooner.
"""

import compileall
import os
import shutil
import time

import pytest
from checkout import Checkout


@pytest.hookimpl(tryfirst=True)  # before xdist reads the marks
def pytest_collection_modifyitems(items):
    """One worker gets every test that needs the full run, so that no other repeats it."""
    for item in items:
        if "built" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.xdist_group("built"))


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """One full run, in an awkward folder, whose committed files are wrong and dated tomorrow."""
    checkout = Checkout.fresh(tmp_path_factory.mktemp("built") / "mes résultats (é)")
    for file in [*checkout.path.glob("figures/*"), *checkout.path.glob("results/*")]:
        file.write_bytes(b"stale")
    for file in checkout.path.rglob("*"):
        os.utime(file, (time.time() + 86400,) * 2)
    compileall.compile_dir(checkout.path / "src", quiet=1)  # once, even if jobs may not store it
    checkout.output = checkout.reproduce()
    return checkout


@pytest.fixture
def copy(built, tmp_path):
    return Checkout(shutil.copytree(built.path, tmp_path / "la copie à moi"))


@pytest.fixture
def fresh(tmp_path):
    return Checkout.fresh(tmp_path / "fresh")
