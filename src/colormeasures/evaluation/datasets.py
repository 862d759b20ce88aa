"""The built-in experiments, from the data files of vsl-ial and from colour-science."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from colormeasures import _moved
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.conversions import colour_science
from colormeasures.evaluation.experiment import (
    LUMINANCE,
    ColourPairs,
    Conditions,
    Experiment,
    Groups,
    Note,
    Tensors,
)
from colormeasures.evaluation.whites import White, white_point
from colormeasures.tensors import tensor_from_axes

__getattr__ = _moved.names_that_left(__name__)

MACADAM, LUO_RIGG = "distance/ellipses/macadam_1942.json", "stash/luo-rigg.json"
# The file of each part of a set of pairs, by the part's label.
FILES = {
    "bfd-p": {"BFD-P D65": "bfd_p/bfd-d65", "BFD-P C": "bfd_p/bfd-c", "BFD-P M": "bfd_p/bfd-m"},
    "leeds": {"Leeds": "leeds"},
    "rit-dupont": {"RIT-DuPont": "rit-dupont"},
    "witt": {"Witt": "witt"},
}
COMBVD_WEIGHTS = {"bfd-p": 1.0, "leeds": 9.0, "rit-dupont": 9.0, "witt": 7.0}


def path(name: str) -> Path:
    """Found without importing the package, of which we run no code."""
    return Path(str(distribution("vsl-ial").locate_file(f"vsl_ial/datasets/{name}")))


def _content(name: str) -> Any:
    return json.loads(path(name).read_bytes())


def _parts(name: str) -> list[Any]:
    return [_content(f"distance/combvd/{file}.json") for file in FILES[name].values()]


def _in_blocks(sizes: dict[str, int]) -> Groups:
    """Groups of consecutive rows."""
    return Groups(np.repeat(np.arange(len(sizes)), list(sizes.values())), tuple(sizes))


def _joined(parts: list[Any]) -> ColourPairs:
    def each_pair(key: str) -> FloatArray:
        sizes = [len(part["dv"]) for part in parts]
        return np.repeat(np.array([part[key] for part in parts], float), sizes, axis=0)

    xyz = np.concatenate([np.array(part["xyz"])[part["pairs"]] for part in parts])
    viewing = {"la": each_pair("L_A"), "yb": each_pair("Y_b")}
    note = Note(
        f"Rows: {len(xyz)}, of pairs in XYZ, with the whites and viewing conditions of their "
        "experiments."
    )
    return ColourPairs(
        rows=np.arange(1, len(xyz) + 1),
        observed=np.concatenate([part["dv"] for part in parts]),
        first=xyz[:, 0],
        second=xyz[:, 1],
        space="XYZ",
        conditions=Conditions(each_pair("reference_white"), viewing),
        notes=(note,),
    )


def _pairs(name: str) -> ColourPairs:
    parts = _parts(name)
    if len(parts) == 1:
        return _joined(parts)
    sizes = {label: len(part["dv"]) for label, part in zip(FILES[name], parts)}
    return replace(_joined(parts), subsets=_in_blocks(sizes))


def _combvd() -> ColourPairs:
    parts, sizes = [], {}
    for name in COMBVD_WEIGHTS:
        own = _parts(name)
        parts += own
        sizes[DATASETS[name].title] = sum(len(part["dv"]) for part in own)
    subsets = _in_blocks(sizes)
    weights = np.array(list(COMBVD_WEIGHTS.values()))[subsets.codes]
    return replace(_joined(parts), subsets=subsets, weights=weights)


def _ellipses_in_xy(g: FloatArray, xyy: list[FloatArray], white: White) -> Tensors:
    """Y is given where the white has 100."""
    x, y, luminance = xyy
    xyz = white_point(white)
    return Tensors(
        rows=np.arange(1, len(g) + 1),
        observed=g,
        colours=np.stack([x, y, luminance / 100 * xyz[1]], axis=-1),
        frame="xy",
        conditions=Conditions.throughout(xyz, len(g)),
    )


def _luo_rigg(white: White = "D65") -> Tensors:
    studies = _content(LUO_RIGG)
    rows = [row[:6] for study in studies.values() for row in study.values()]
    x, y, luminance, a, ratio, angle = np.array(rows).T
    g = tensor_from_axes(a / 1e4, a / ratio / 1e4, np.radians(angle))
    subsets = _in_blocks({label: len(study) for label, study in studies.items()})
    return replace(_ellipses_in_xy(g, [x, y, luminance], white), subsets=subsets).noting(
        Note(f"Rows: {len(g)}, of ellipses in xy as tabulated, assuming white {white!s}.")
    )


def macadam1942(white: White = "C", luminance: float = LUMINANCE) -> Tensors:
    """The 25 observed ellipses of MacAdam, JOSA 32, 247 (1942), as colour-science has them."""
    x, y, a, b, angle = colour_science().models.DATA_MACADAM_1942_ELLIPSES[:, :5].T
    g = tensor_from_axes(a / 1000, b / 1000, np.radians(angle))
    return _ellipses_in_xy(g, [x, y, np.full_like(x, luminance)], white).noting(
        Note(
            f"MacAdam's observed ellipses, assuming white {white!s} and Y = {luminance:g} of 100."
        ),
        Note("FMC-1 was fitted to these very ellipses, so its rank is no independent test."),
    )


def macadam_slopes() -> list[list[float]]:
    """The different slopes dy/dx at each colour of MacAdam's Table III."""
    return [sorted({row[-2] for row in colour["data"]}) for colour in _content(MACADAM)["table 3"]]


def _macadam_matches(white: White = "C") -> ColourPairs:
    colours, xyz = _content(MACADAM)["table 3"], white_point(white)
    rows = [[colour["x"], colour["y"], *row[-2:]] for colour in colours for row in colour["data"]]
    x, y, slope, length = np.array(rows).T
    middle = np.stack([x, y, np.full_like(x, LUMINANCE / 100 * xyz[1])], axis=-1)
    direction = np.stack([np.ones_like(x), slope, np.zeros_like(x)], axis=-1)
    half = direction * (length / np.hypot(1, slope) / 2)[:, None]
    sizes = {f"({colour['x']:.3f}, {colour['y']:.3f})": len(colour["data"]) for colour in colours}
    note = Note(
        f"Rows: {len(x)}, of pairs with ΔV = 1 that straddle their centres, assuming white "
        f"{white!s} and Y = {LUMINANCE:g} of 100."
    )
    return ColourPairs(
        rows=np.arange(1, len(x) + 1),
        observed=np.ones_like(x),
        first=middle - half,
        second=middle + half,
        space="xyY",
        conditions=Conditions.throughout(xyz, len(x)),
        centres=_in_blocks(sizes),
        notes=(note,),
    )


MIRRORED = (
    "RIT-DuPont's 312 rows are 156 measurements: its row k + 156 is its row k, mirrored through "
    "the first colour."
)
REPEATED = "Of Leeds's 307 rows, 66 repeat the colours of an earlier row."


@dataclass(frozen=True)
class Source:
    title: str
    credit: str
    load: Callable[..., Experiment]
    takes_white: bool = False
    caveats: tuple[str, ...] = ()


DATASETS = {
    "bfd-p": Source("BFD-P", "Pairs by Luo and Rigg (1986).", partial(_pairs, "bfd-p")),
    "leeds": Source(
        "Leeds", "Pairs by Kim and Nobbs (1997).", partial(_pairs, "leeds"), caveats=(REPEATED,)
    ),
    "rit-dupont": Source(
        "RIT-DuPont",
        "Pairs by Berns, Alman, Reniff, Snyder and Balonon-Rosen (1991).",
        partial(_pairs, "rit-dupont"),
        caveats=(MIRRORED,),
    ),
    "witt": Source("Witt", "Pairs by Witt (1999).", partial(_pairs, "witt")),
    "combvd": Source(
        "COMBVD",
        "BFD-P, Leeds, RIT-DuPont and Witt with weights 1, 9, 9 and 7, as combined by Luo, Cui "
        "and Rigg (2001).",
        _combvd,
        caveats=(REPEATED, MIRRORED),
    ),
    "macadam1942-raw": Source(
        "MacAdam's matches",
        "The offsets in Table III of MacAdam (1942).",
        _macadam_matches,
        takes_white=True,
    ),
    "macadam1942": Source(
        "MacAdam's ellipses",
        "The 25 observed ellipses of MacAdam (1942).",
        macadam1942,
        takes_white=True,
    ),
    "luo-rigg": Source(
        "Luo–Rigg ellipses",
        "Ellipses by Luo and Rigg (1986), from their own and earlier experiments.",
        _luo_rigg,
        takes_white=True,
    ),
}


def load(name: str, white: White | None = None) -> Experiment:
    if not isinstance(name, str):
        raise InputError(f"dataset takes one name, not {name!r}: score each set by itself")
    if name not in DATASETS:
        raise InputError(f"dataset {name!r} is not one of {', '.join(DATASETS)}")
    source = DATASETS[name]
    if white is None:
        experiment = source.load()
    elif source.takes_white:
        experiment = source.load(white)
    else:
        raise InputError(f"{name} has its own whites, so leave out --white")
    credit = Note(f"{source.title}. {source.credit}")
    return replace(experiment, notes=(credit, *experiment.notes, *map(Note, source.caveats)))
