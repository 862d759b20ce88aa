"""A hash of all that a job's result depends on, read from the sources without importing them."""

import ast
import hashlib
import json
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import colormeasures
from colormeasures._outputs.provenance import DEPENDENCIES, sha256, version

PACKAGE = Path(colormeasures.__file__).parent


@cache
def source(module: str) -> Path | None:
    base = PACKAGE.parent.joinpath(*module.split("."))
    return next((p for p in (base.with_suffix(".py"), base / "__init__.py") if p.is_file()), None)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    for child in getattr(node, "body", []) + getattr(node, "orelse", []):
        yield child
        yield from _statements(child)


@cache
def _imports(path: Path) -> set[str]:
    """Modules that a file imports, lazily or not. The package uses absolute imports only."""
    names = set()
    for node in _statements(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and (parent := node.module):
            for alias in node.names:
                names.add(child if source(child := f"{parent}.{alias.name}") else parent)
    return names


def fingerprint(script: Path, *modules: str, data: tuple[str, ...] = ()) -> str:
    """A hash of a script, all it and `modules` import, and the package's files `data`.

    As a rule's parameter it reruns the rule, which Snakemake would not do for an import.
    """
    parts = {script.name: sha256(script), "python": str(sys.version_info[:2])}
    parts |= {p.name: sha256(p) for pattern in data for p in PACKAGE.glob(pattern)}
    pending = {*modules, *_imports(script)}
    while pending:
        name = pending.pop()
        root = name.partition(".")[0]
        parts |= {f"version {d}": version(d) for x in (root, name) for d in DEPENDENCIES.get(x, [])}
        if root == PACKAGE.name and name not in parts and (path := source(name)):
            parts[name] = sha256(path)
            pending |= _imports(path)
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]
