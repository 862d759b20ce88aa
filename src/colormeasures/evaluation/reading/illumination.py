"""The white and the viewing conditions of each row of a table."""

from collections.abc import Iterator

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Conditions, Groups, Note, rows_in_words
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.reading.cells import is_number, why_missing
from colormeasures.evaluation.reading.kinds import VIEWING, WHITE, Layout
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.words import is_of_columns, parts_of
from colormeasures.evaluation.spaces import FRAMES, SPACES
from colormeasures.evaluation.whites import agrees, observer_of, split_name, white_point


def conditions_of(table: Columns, options: Options) -> tuple[Conditions, list[Note]]:
    white, notes = _whites(table, options)
    viewing = {slot.key: table[slot.key] for slot in VIEWING if slot.key in table}
    conditions = Conditions(np.broadcast_to(white, (len(table.rows), 3)), viewing)
    return conditions, [*notes, *_on_luminance(table, conditions, options)]


def _whites(table: Columns, options: Options) -> tuple[FloatArray, list[Note]]:
    illuminants, notes = _illuminants(table)
    names = illuminants.labels if illuminants else ()
    if options.white is not None and ("X0" in table or len(names) > 1):
        raise InputError("it has a white in each row, so leave out --white")
    if "X0" in table:
        if names:
            notes.append(Note("The whites are X0, Y0, Z0, whatever the illuminants' names."))
        return np.column_stack([table[slot.key] for slot in WHITE]), notes
    if options.white is not None:
        if names and not agrees(names[0], str(options.white)):
            notes.append(Note(f"--white replaces the table's illuminant {names[0]}.", warning=True))
        elif isinstance(options.white, str) and not names:
            notes += _on_lone_observer(table, options.white)
        return white_point(options.white), notes
    if illuminants is not None:
        text = f"Each row's white is its illuminant: {', '.join(names)}."
        if not all(split_name(name)[1] for name in names):
            text += " The observer is 2° unless the name ends in /10."
        return _white_points(illuminants, table), [*notes, Note(text)]
    if named := " and ".join(sorted(_named_by_colours(table.layout) - {""})):
        text = f"the header names {named}, but not one illuminant for each colour alone."
        notes.append(Note(f"{text} We keep D65; --white sets another.", warning=True))
    elif _white_matters(table, options):
        notes.append(Note("Assuming white D65; --white sets another."))
        notes += _on_lone_observer(table, "D65")
    return white_point("D65"), notes


def is_cielab(table: Columns) -> bool:
    """In any of its forms, whose colours are relative to their white."""
    kind = table.layout.kind
    space = kind.space if kind.has_pairs else FRAMES[kind.space].space
    return SPACES[space].to_lab is not None


def formulas_asked(table: Columns, options: Options) -> set[str]:
    columns = {table.layout.headers[k].lower() for k in table.layout.ready}
    return {model.lower().partition(":power=")[0] for model in options.models} - columns


def _white_matters(table: Columns, options: Options) -> bool:
    asked = [FORMULAS.get(model.partition(":")[0]) for model in formulas_asked(table, options)]
    return not (is_cielab(table) and all(formula and formula.on_cielab for formula in asked))


def gives_a_white(table: Columns, options: Options) -> bool:
    return options.white is not None or "X0" in table or _illuminants(table)[0] is not None


def _named_by_colours(layout: Layout) -> set[str]:
    """The illuminants of the colours, with "" for a colour that names none."""
    kind, named = layout.kind, set()
    row = [name.title for name in layout.names if name]
    has_spans = (kind.first and kind.second) or any(map(is_of_columns, row))
    is_lettered = any("(B)" in title for title in row)  # then (A) is a label
    for colour in filter(None, (kind.first, kind.second)):
        names = [layout.name(slot.key) for slot in colour]
        # In Chroma (C) the letter is the quantity's own.
        own = {x.illuminant for x in names if x.illuminant not in ("", x.quantity[0].upper())}
        titles = {name.title for name in names if name.title}
        above = {parts_of(title).illuminant for title in titles}
        if len(titles) != 1 or is_lettered or not has_spans:
            above.add("")
        named |= own or above
    return named | {layout.name(slot.key).illuminant for slot in kind.offsets} - {""}


def _illuminants(table: Columns) -> tuple[Groups | None, list[Note]]:
    """From their column, or else the one that every colour names."""
    illuminants, doubts = table.labels.get("illuminant"), []
    if illuminants and table.layout.name("illuminant").quantity == "light source":
        try:
            _white_points(illuminants, table)
        except InputError:  # it may describe a lamp
            header, illuminants = table.header("illuminant"), None
            doubts.append(f"{header!r} is not used, as not every row names an illuminant in it.")
    named = _named_by_colours(table.layout)
    headed = named.pop() if len(named) == 1 else ""
    if illuminants is None and headed:
        illuminants = Groups(np.zeros(len(table.rows), np.intp), (headed,))
    illuminants = illuminants and _with_observers(illuminants, table)
    if headed and illuminants and not all(agrees(headed, x) for x in illuminants.labels):
        doubts.append(f"the column of illuminants replaces the headers' {headed}.")
    return illuminants, [Note(text, warning=True) for text in doubts]


def _with_observers(illuminants: Groups, table: Columns) -> Groups:
    """With the observer's angle in their names, if the table gives that."""
    observers = _standard_observers(table)
    if observers is None:
        return illuminants
    count = len(observers.labels)
    both, first_rows, codes = np.unique(
        illuminants.codes * count + observers.codes, return_index=True, return_inverse=True
    )
    names = []
    for code, row in zip(both, table.rows[first_rows]):
        name, label = illuminants.labels[code // count], observers.labels[code % count]
        (illuminant, own), angle = split_name(name), observer_of(label)
        if angle is None:
            raise InputError(f"row {row}: observer {label!r} is neither 2° nor 10°")
        may_be_a_person = is_number(label) and table.layout.name("observer").quantity == "observer"
        if own not in (None, angle) and not may_be_a_person:
            raise InputError(f"row {row}: its illuminant is {name}, but its observer {angle}°")
        names.append(name if why_missing(name) else f"{illuminant}/{own or angle}")
    return Groups(codes, tuple(names))


def _standard_observers(table: Columns) -> Groups | None:
    if table.layout.is_for_10_degrees:
        return Groups(np.zeros(len(table.rows), np.intp), ("10°",))
    return table.labels.get("observer")


def _on_lone_observer(table: Columns, white: str) -> Iterator[Note]:
    illuminant, own = split_name(white)
    observers = _standard_observers(table)
    if own is None and observers is not None and "10" in map(observer_of, observers.labels):
        yield Note(
            f"the table names the 10° observer, but white {white} is that of 2°. For 10°, give "
            f"--white {illuminant}/10.",
            warning=True,
        )


def _white_points(illuminants: Groups, table: Columns) -> FloatArray:
    whites = []
    for code, name in enumerate(illuminants.labels):
        try:
            whites.append(white_point(name))
        except InputError as error:
            index = (illuminants.codes == code).argmax()
            column = table.layout.columns["illuminant"]
            if fault := why_missing(name):
                raise InputError(table.place(column).of(index) + fault) from None
            raise InputError(
                f"row {table.rows[index]}: {error}. Give columns X0, Y0, Z0, or ignore this one "
                f"with {table.naming.option({'illuminant': ''}, skipped=[column])}"
            ) from None
    return np.array(whites)[illuminants.codes]


def _on_luminance(table: Columns, conditions: Conditions, options: Options) -> Iterator[Note]:
    """Colours on 0 to 1 against a white of 100, or the reverse, would score without a fault."""
    luminance = table.get("Y1" if table.layout.kind.has_pairs else "Y")
    if luminance is None:
        return
    relative = luminance / conditions.white[:, 1]
    advice = "give the white's X,Y,Z on the scale of the colours"
    if np.median(relative) > 2:
        raise InputError(f"most Y are over twice the white's: {advice}")
    if relative.max() > 2:
        where = rows_in_words(table.rows[relative > 2])
        yield Note(f"Y is over twice the white's in {where}.", warning=True)
    if relative.max() > 0.01:
        return
    is_named = "X0" not in table and (options.white is None or isinstance(options.white, str))
    if is_named:
        raise InputError(f"no Y exceeds 1, but a named white has Y = 100: {advice} with --white")
    yield Note(f"no Y exceeds 1% of the white's. Unless all are that dark, {advice}.", warning=True)
