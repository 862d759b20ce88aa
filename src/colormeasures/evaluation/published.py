"""The field's standard data sets, from the data files of the vsl-ial package."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from colormeasures._errors import InputError
from colormeasures.evaluation.colours import White, white_point
from colormeasures.evaluation.datasets import LUMINANCE, Dataset, macadam1942
from colormeasures.tensors import tensor_from_axes

MACADAM, LUO_RIGG = "distance/ellipses/macadam_1942.json", "stash/luo-rigg.json"
# The experiments of each set, and its weight in COMBVD.
PAIRS = {
    "bfd-p": ({f"BFD-P {x.upper()}": f"bfd_p/bfd-{x}" for x in ("d65", "c", "m")}, 1),
    "leeds": ({"Leeds": "leeds"}, 9),
    "rit-dupont": ({"RIT-DuPont": "rit-dupont"}, 9),
    "witt": ({"Witt": "witt"}, 7),
}


def path(name: str) -> Path:
    """Found without importing the package, of which we run no code."""
    return Path(str(distribution("vsl-ial").locate_file(f"vsl_ial/datasets/{name}")))


def _content(name: str) -> Any:
    return json.loads(path(name).read_bytes())


def _pairs(*names: str) -> Dataset:
    experiments = [
        (name, label, _content(f"distance/combvd/{file}.json"))
        for name in names
        for label, file in PAIRS[name][0].items()
    ]

    def each_pair(values: list[Any]) -> Any:
        return np.repeat(np.array(values, float), [len(x["dv"]) for _, _, x in experiments], axis=0)

    xyz = np.concatenate([np.array(x["xyz"])[x["pairs"]] for _, _, x in experiments])
    dv = np.concatenate([x["dv"] for _, _, x in experiments])
    data = Dataset("pairs", "XYZ", np.arange(1, len(dv) + 1), dv, [xyz[:, 0], xyz[:, 1]])
    data.white = each_pair([x["reference_white"] for _, _, x in experiments])
    data.viewing = {
        key: each_pair([x[name] for _, _, x in experiments])
        for key, name in (("la", "L_A"), ("yb", "Y_b"))
    }
    data.notes = [
        f"Rows: {len(dv)}, of pairs in XYZ, with the whites and viewing conditions of their "
        "experiments."
    ]
    if names[1:]:
        data.weights = each_pair([PAIRS[name][1] for name, _, _ in experiments])
        data.subsets = each_pair([names.index(name) for name, _, _ in experiments])
        data.subset_labels = [DATASETS[name].title for name in names]
    elif experiments[1:]:
        data.subsets = each_pair(list(range(len(experiments))))
        data.subset_labels = [label for _, label, _ in experiments]
    return data


def _luo_rigg(white: White = "D65") -> Dataset:
    studies = _content(LUO_RIGG)
    x, y, luminance, a, ratio, angle = np.array(
        [row[:6] for study in studies.values() for row in study.values()]
    ).T
    g, xyz = tensor_from_axes(a / 1e4, a / ratio / 1e4, np.radians(angle)), white_point(white)
    centres = np.stack([x, y, luminance / 100 * xyz[1]], axis=-1)
    data = Dataset("ellipses", "xy", np.arange(1, len(g) + 1), g, [centres], xyz)
    data.subsets = np.repeat(np.arange(len(studies), dtype=float), list(map(len, studies.values())))
    data.subset_labels = list(studies)
    data.notes = [f"Rows: {len(g)}, of ellipses in xy as tabulated, assuming white {white!s}."]
    return data


def macadam_slopes() -> list[list[float]]:
    """The different slopes dy/dx at each colour of MacAdam's Table III."""
    return [sorted({row[-2] for row in colour["data"]}) for colour in _content(MACADAM)["table 3"]]


def _macadam_raw(white: White = "C") -> Dataset:
    table, xyz = _content(MACADAM)["table 3"], white_point(white)
    centres, x, y, slope, length = np.array(
        [[k, c["x"], c["y"], *row[-2:]] for k, c in enumerate(table) for row in c["data"]]
    ).T
    middle = np.stack([x, y, np.full_like(x, LUMINANCE / 100 * xyz[1])], axis=-1)
    direction = np.stack([np.ones_like(x), slope, 0 * x], axis=-1)
    half = direction * (length / np.hypot(1, slope) / 2)[:, None]
    colours = [middle - half, middle + half]
    data = Dataset("pairs", "xyY", np.arange(1, len(x) + 1), np.ones_like(x), colours, xyz)
    data.centres, data.labels = centres, [f"({c['x']:.3f}, {c['y']:.3f})" for c in table]
    data.notes = [
        f"Rows: {len(x)}, of pairs with ΔV = 1 that straddle their centres, assuming white "
        f"{white!s} and Y = {LUMINANCE:g} of 100."
    ]
    return data


@dataclass(frozen=True)
class Source:
    title: str
    credit: str
    load: Callable[..., Dataset]
    takes_white: bool = False


DATASETS = {
    "bfd-p": Source("BFD-P", "Pairs by Luo and Rigg (1986).", partial(_pairs, "bfd-p")),
    "leeds": Source("Leeds", "Pairs by Kim and Nobbs (1997).", partial(_pairs, "leeds")),
    "rit-dupont": Source(
        "RIT-DuPont",
        "Pairs by Berns, Alman, Reniff, Snyder and Balonon-Rosen (1991).",
        partial(_pairs, "rit-dupont"),
    ),
    "witt": Source("Witt", "Pairs by Witt (1999).", partial(_pairs, "witt")),
    "combvd": Source(
        "COMBVD",
        "BFD-P, Leeds, RIT-DuPont and Witt with weights 1, 9, 9 and 7, as combined by Luo, Cui "
        "and Rigg (2001).",
        partial(_pairs, *PAIRS),
    ),
    "macadam1942-raw": Source(
        "MacAdam's matches", "The offsets in Table III of MacAdam (1942).", _macadam_raw, True
    ),
    "macadam1942": Source(
        "MacAdam's ellipses", "The 25 observed ellipses of MacAdam (1942).", macadam1942, True
    ),
    "luo-rigg": Source(
        "Luo–Rigg ellipses",
        "Ellipses by Luo and Rigg (1986), from their own and earlier experiments.",
        _luo_rigg,
        True,
    ),
}


def load(name: str, white: White | None = None) -> Dataset:
    if name not in DATASETS:
        raise InputError(f"dataset {name!r} is not one of {', '.join(DATASETS)}")
    source = DATASETS[name]
    if white is not None and not source.takes_white:
        raise InputError(f"{name} has its own whites, so leave out --white")
    data = source.load() if white is None else source.load(white)
    data.notes.insert(0, f"{source.title}. {source.credit}")
    return data
