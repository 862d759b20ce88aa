"""What the XML of a sheet shows, and the values of its cells do not."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from colormeasures import _moved
from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading.extents import Address, Extent
from colormeasures.evaluation.reading.sheet import Request

__getattr__ = _moved.names_that_left(__name__)

MOST_FAULTS = 10_000  # that are kept of one column
AN_ERROR = "an error, such as #DIV/0!"
UNCALCULATED = (
    "a formula that was never calculated: open the file in a spreadsheet program, recalculate "
    "and save it"
)


class Fault(NamedTuple):
    """A cell whose value is not what it seems."""

    cell: Address
    last_row: int  # that repeats it
    what: str


class Totals(NamedTuple):
    """The cells that a table declares as its row of totals."""

    row: int
    columns: range


@dataclass
class Survey(Extent):
    hidden: list[int] = field(default_factory=list)  # rows
    totals: list[Totals] = field(default_factory=list)
    faults: dict[int, list[Fault]] = field(default_factory=dict)  # by column
    notes: tuple[Note, ...] = ()

    def flag(self, fault: Fault) -> None:
        faults = self.faults.setdefault(fault.cell.column, [])
        if len(faults) < MOST_FAULTS:
            faults.append(fault)

    def rows_of_totals(self, request: Request) -> list[int]:
        """Those under the wanted columns, and not those of a table beside them."""
        rows = {x.row for x in self.totals if any(k in x.columns for k in request.wanted)}
        return sorted(row for row in rows if row >= request.start)

    def refuse_faults(self, request: Request, weightless: Collection[int]) -> None:
        """But for those in a row that is not scored. A weight's own 0 may stand for its fault."""
        totals = self.rows_of_totals(request)
        faults = []
        for k in request.wanted:
            found = self.faults.get(k, [])
            excused = weightless if k != request.weights and len(found) < MOST_FAULTS else ()
            for fault in found:
                row = fault.cell.row
                if fault.last_row >= request.start and row not in totals and row not in excused:
                    faults.append(fault)
        if faults:
            cell, _, what = min(faults)
            raise InputError(f"row {cell.row}, column {cell.letters} holds {what}")
