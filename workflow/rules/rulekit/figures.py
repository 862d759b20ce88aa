"""What the rules know of a figure, read from its sources: importing them would be slow."""

import ast
from functools import cache

from rulekit.fingerprint import PACKAGE


def known() -> list[str]:
    return sorted(path.stem for path in PACKAGE.glob("paper/curves/[!_]*.py"))


@cache
def _module(kind: str, figure: str) -> ast.Module:
    return ast.parse((PACKAGE / "paper" / kind / f"{figure}.py").read_bytes())


def docstring(kind: str, figure: str) -> str:
    """That of its "curves" describes the rule, and that of its "plots" is the caption."""
    return " ".join((ast.get_docstring(_module(kind, figure)) or "").split())


def caption(figure: str, additions: bool) -> str:
    """Its last sentence may be on our lower panel."""
    text = docstring("plots", figure)
    return text if additions else text.partition(" The lower panel, which is ours")[0]


def parameters(figure: str) -> dict[str, bool]:
    """The arguments of its `curves`, and whether each is a list."""
    return {
        argument.arg: isinstance(argument.annotation, ast.Subscript)
        for node in _module("curves", figure).body
        if isinstance(node, ast.FunctionDef) and node.name == "curves"
        for argument in node.args.args
    }
