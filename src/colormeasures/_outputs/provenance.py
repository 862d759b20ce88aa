"""Which files and which versions a result came from."""

import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

# Import names, and the distributions whose versions can change what they write.
DEPENDENCIES = {
    "colour": ["colour-science", "numpy", "scipy"],
    "jinja2": ["jinja2"],
    "latex2mathml": ["latex2mathml"],
    "matplotlib": ["matplotlib", "fonttools", "pillow", "numpy"],
    "mpmath": ["mpmath"],
    "numpy": ["numpy"],
    "pyarrow": ["pyarrow"],
    "python_calamine": ["python-calamine"],
    "scipy": ["scipy"],
    "sympy": ["sympy", "mpmath"],
}
DEPENDENCIES["colormeasures.evaluation.datasets"] = ["vsl-ial"]  # read, and never imported
version = cache(metadata.version)


def versions() -> dict[str, str]:
    names = sorted({"colormeasures", "snakemake"}.union(*DEPENDENCIES.values()))
    return {"Python": platform.python_version()} | {name: version(name) for name in names}


def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
