"""An experiment to score models on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.colours import White, colour_science, white_point
from colormeasures.tensors import tensor_from_axes

LUMINANCE = 48.0  # Y for ellipses that give none, where the white has 100


@dataclass
class Dataset:
    kind: str
    space: str
    rows: NDArray[np.int64]  # in the file, for messages
    observed: FloatArray  # ΔV, or tensors
    colours: list[FloatArray]  # the two of each pair, or the centres, or none
    white: FloatArray | None = None
    weights: FloatArray | None = None
    ready: dict[str, FloatArray] = field(default_factory=dict)
    centres: FloatArray | None = None  # indices into labels
    labels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    subsets: FloatArray | None = None  # indices into subset_labels
    subset_labels: list[str] = field(default_factory=list)
    viewing: dict[str, FloatArray] = field(default_factory=dict)  # la and yb of each row
    stretch: FloatArray | None = None  # takes a model's tensors to the table's axes
    titles: dict[str, str] = field(default_factory=dict)  # of the models, as they are published

    @property
    def whites(self) -> FloatArray:
        assert self.white is not None
        return np.broadcast_to(self.white, (len(self.rows), 3))

    @property
    def counted(self) -> slice | NDArray[np.bool_]:
        """Selects the rows that have weight."""
        return slice(None) if self.weights is None else self.weights > 0

    def select(self, rows: Any) -> "Dataset":
        arrays = "rows", "observed", "weights", "centres", "subsets", "stretch"
        chosen: dict[str, Any] = {
            name: x[rows] for name in arrays if (x := getattr(self, name)) is not None
        }
        return replace(
            self,
            colours=[x[rows] for x in self.colours],
            white=None if self.white is None else self.whites[rows],
            ready={name: x[rows] for name, x in self.ready.items()},
            viewing={name: x[rows] for name, x in self.viewing.items()},
            **chosen,
        )


def macadam1942(white: White = "C", luminance: float = LUMINANCE) -> Dataset:
    """The 25 observed ellipses of MacAdam, JOSA 32, 247 (1942), as colour-science has them."""
    x, y, a, b, angle = colour_science().models.DATA_MACADAM_1942_ELLIPSES[:, :5].T
    g, xyz = tensor_from_axes(a / 1000, b / 1000, np.radians(angle)), white_point(white)
    centres = np.stack([x, y, np.full_like(x, luminance / 100 * xyz[1])], axis=-1)
    notes = [
        f"MacAdam's observed ellipses, assuming white {white!s} and Y = {luminance:g} of 100.",
        "FMC-1 was fitted to these very ellipses, so its rank is no independent test.",
    ]
    return Dataset("ellipses", "xy", np.arange(1, len(g) + 1), g, [centres], xyz, notes=notes)


def from_file(
    path: Any,
    models: Sequence[str] = (),
    white: White | None = None,
    columns: Sequence[str] | Mapping[str, str] = (),
    sheet: str | None = None,
    axes: str | None = None,
) -> Dataset:
    """`path` may also be a DataFrame or a dict of arrays."""
    from colormeasures.evaluation.user_table import interpreted  # it loads pyarrow

    is_file = isinstance(path, str | PathLike)
    try:
        return interpreted(Path(path) if is_file else path, models, white, columns, sheet, axes)
    except (ValueError, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path if is_file else 'the table'}: {cause}") from None
