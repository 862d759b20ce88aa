"""The paper's first step on a table of pairs: a tensor fitted at each colour centre."""

from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from colormeasures import discrete
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import first_fault
from colormeasures._outputs.tables import Row
from colormeasures.evaluation.colours import chromaticity
from colormeasures.evaluation.datasets import Dataset
from colormeasures.evaluation.formulas import ColourPairs
from colormeasures.fitting import fit_tensor

NEIGHBOURS = 5  # CIELAB units within which midpoints belong to one centre
MAX_GROUPED = 10_000  # different midpoints, as the search for neighbours grows with their square


def _grouped(midpoints: FloatArray, conditions: FloatArray) -> NDArray[np.intp]:
    """Chains of neighbours under the same conditions, numbered in order of appearance."""
    from scipy.cluster.hierarchy import fcluster, linkage  # slow to import

    apart = 1e4 * np.unique(conditions, axis=0, return_inverse=True)[1].reshape(-1, 1)
    points, inverse = np.unique(np.hstack([midpoints, apart]), axis=0, return_inverse=True)
    if len(points) > MAX_GROUPED:
        raise InputError(
            f"--two-step groups at most {MAX_GROUPED:,} different midpoints: add a column centre"
        )
    groups = np.ones(1, np.int32)
    if len(points) > 1:
        groups = fcluster(linkage(points, "single"), NEIGHBOURS, "distance")
    _, first, group = np.unique(groups[inverse.ravel()], return_index=True, return_inverse=True)
    return first.argsort().argsort()[group]


def fitted(data: Dataset) -> tuple[Dataset, list[Row]]:
    """The tensors as a data set, and a row on each that `evaluate` can read back."""
    if data.kind != "pairs":
        raise InputError(
            f"--two-step needs a table of pairs with their colours, and this is one of {data.kind}"
        )
    weights = np.ones(len(data.rows)) if data.weights is None else data.weights
    pairs = ColourPairs((data.colours[0], data.colours[1]), data.space, data.whites)
    conditions = np.column_stack([data.whites, *data.viewing.values()])
    luminances = [xyz[:, 1:2] for xyz in pairs.xyz]
    flat = np.allclose(luminances[0], luminances[1], rtol=1e-6, atol=0)
    first, second = (
        (np.hstack([chromaticity(x), x[:, 1:2]]) for x in pairs.xyz) if flat else pairs.lab
    )
    midpoints, offsets = (first + second) / 2, (second - first)[:, : 2 if flat else 3]
    usable = (data.observed > 0) & offsets.any(axis=1) & (weights > 0)
    notes = []
    if unusable := (~usable).sum():
        notes.append(f"{unusable} pair(s) with no ΔV, offset or weight are left out of the fits.")
    if data.centres is None:
        subsets = [] if data.subsets is None else [data.subsets]
        centres = _grouped(np.mean(pairs.lab, axis=0), np.column_stack([conditions, *subsets]))
        labels = [str(k + 1) for k in range(centres.max() + 1)]
        notes.append(
            f"There is no column centre, so midpoints within {NEIGHBOURS} CIELAB units of a "
            f"neighbour were grouped, into {len(labels)} centres."
        )
    else:
        centres, labels = data.centres.astype(int), data.labels
    table: list[Row] = []
    tensors, leaders, middles, sizes = [], [], [], []
    left: dict[str, list[str]] = {}  # the centres that have no tensor, by the reason
    members = np.split(np.argsort(centres, kind="stable"), np.cumsum(np.bincount(centres))[:-1])
    for label, own in zip(labels, members):
        rows = own[usable[own]]
        try:
            if not len(rows):
                raise InputError("it has no usable pair")
            if np.ptp(conditions[rows], axis=0).any():
                raise InputError("its pairs have different whites or viewing conditions")
            g = fit_tensor(offsets[rows], data.observed[rows], weights=weights[rows])
            if fault := first_fault(g):
                raise InputError(f"its tensor {fault[1]}")
        except ValueError as error:
            reason = getattr(error, "reason", str(error))
            left.setdefault(reason, []).append(f"{label} (row {data.rows[own[0]]})")
            continue
        explained = np.sqrt(np.vecdot(offsets[rows] @ g, offsets[rows]))
        residual = float(discrete.stress(explained, data.observed[rows], weights=weights[rows]))
        table.append({"centre": label, "pairs": len(rows), "residual": residual})
        tensors.append(g)
        leaders.append(rows[0])
        middles.append(midpoints[rows].mean(axis=0))
        sizes.append(weights[rows].mean())
    for reason, names in left.items():
        who = f"Centres {', '.join(names)} are" if names[1:] else f"Centre {names[0]} is"
        notes.append(f"{who} left out of the two-step scores: {reason}.")
    if not table:
        raise InputError(f"--two-step found no centre that determines a tensor. {notes[-1]}")
    if left:
        notes.append(
            f"So the two-step scores rest on {len(table)} of {len(labels)} centres, with "
            f"{sum(row['pairs'] for row in table)} of {len(data.rows)} pairs."
        )
    found = data.select(np.array(leaders))
    found.kind, found.space = ("ellipses", "xy") if flat else ("ellipsoids", "cielab")
    found.observed, found.colours = np.array(tensors), [np.array(middles)]
    found.weights = None if data.weights is None else np.array(sizes)
    found.ready, found.centres, found.labels = {}, None, [str(row["centre"]) for row in table]
    found.notes = [
        *notes,
        f"Two steps: {len(table)} {found.kind} were fitted in {'xy' if flat else 'CIELAB'}. A "
        "fit's residual is the STRESS of its pairs.",
    ]
    return found, [_columns(found, k) | row for k, row in enumerate(table)]


def _columns(data: Dataset, k: int) -> Row:
    centre, axes = ("xyY", "xy") if data.space == "xy" else (("L*", "a*", "b*"), "Lab")
    row = dict(zip(centre, data.colours[0][k].tolist()))
    for (i, first), (j, second) in combinations_with_replacement(enumerate(axes), 2):
        row[f"g{first}{second}"] = float(data.observed[k, i, j])
    row |= dict(zip(("X0", "Y0", "Z0"), data.whites[k].tolist()))
    row |= {name: float(x[k]) for name, x in data.viewing.items()}
    return row if data.weights is None else row | {"weight": float(data.weights[k])}
