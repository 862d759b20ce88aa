"""The white and the viewing conditions of each row of a table."""

from collections.abc import Callable, Iterator

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Conditions, Groups, Note, rows_in_words
from colormeasures.evaluation.models.formulas import FORMULAS, Formula
from colormeasures.evaluation.models.predictions import DEFAULT_MODELS
from colormeasures.evaluation.reading.cells import is_number, why_missing
from colormeasures.evaluation.reading.kinds import VIEWING, WHITE, Layout
from colormeasures.evaluation.reading.mentions import illuminants_in, is_no_label
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.words import Name, is_of_columns, parts_of
from colormeasures.evaluation.spaces import FRAMES, SPACES
from colormeasures.evaluation.whites import agrees, observer_of, split_name, white_point

DEFAULT = "D65"


def conditions_of(table: Columns, options: Options) -> tuple[Conditions, list[Note]]:
    white, notes = _whites(table, options)
    viewing = {slot.key: table[slot.key] for slot in VIEWING if slot.key in table}
    conditions = Conditions(np.broadcast_to(white, (len(table.rows), 3)), viewing)
    return conditions, [*notes, *_on_luminance(table, conditions, options)]


def _whites(table: Columns, options: Options) -> tuple[FloatArray, list[Note]]:
    illuminants, notes = illuminants_of(table, options)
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
        return white_point(options.white), notes
    if illuminants is not None:
        text = f"Each row's white is its illuminant: {', '.join(names)}."
        if not all(split_name(name)[1] for name in names):
            text += " The observer is 2° unless the name ends in /10."
        return _white_points(illuminants, table), [*notes, Note(text)]
    if len(named := _of_the_headers(table.layout)) > 1:  # such colours cannot be compared
        text = f"the header names {' and '.join(sorted(named))}, but both colours share a white."
        notes.append(Note(f"{text} We keep {DEFAULT}; --white sets another.", warning=True))
    return white_point(DEFAULT), notes


def on_assumed_white(table: Columns) -> Iterator[Note]:
    """For a table that gives none. One that names two has a warning instead."""
    if len(_of_the_headers(table.layout)) < 2:
        yield Note(f"Assuming white {DEFAULT}; --white sets another.")


def is_cielab(table: Columns) -> bool:
    """In any of its forms, whose colours are relative to their white."""
    kind = table.layout.kind
    space = kind.space if kind.has_pairs else FRAMES[kind.space].space
    return SPACES[space].to_lab is not None


def formulas_asked(table: Columns, options: Options) -> set[str]:
    columns = {table.layout.headers[k].lower() for k in table.layout.ready}
    return {model.lower().partition(":power=")[0] for model in options.models} - columns


def matters(table: Columns, options: Options, is_immune: Callable[[Formula], bool]) -> bool:
    """Whether a choice can change a score. A user's own formula may depend on anything."""
    asked = formulas_asked(table, options) if options.models else DEFAULT_MODELS
    formulas = [FORMULAS.get(model.partition(":")[0]) for model in asked]
    return options.has_function or not all(x and is_immune(x) for x in formulas)


def white_matters(table: Columns, options: Options) -> bool:
    return matters(table, options, lambda x: x.on_cielab if is_cielab(table) else x.on_xyz)


def gives_a_white(table: Columns, options: Options) -> bool:
    if options.white is not None or "X0" in table:
        return True
    return illuminants_of(table, options)[0] is not None


def own_illuminant(name: Name) -> str:
    """In Chroma (C) the letter is the quantity's own."""
    return "" if name.illuminant == name.quantity[0].upper() else name.illuminant


def _names(layout: Layout) -> list[Name]:
    """Of the colours and the offsets."""
    return [layout.name(slot.key) for slot in layout.colours.values()]


def _of_the_headers(layout: Layout) -> set[str]:
    return set(filter(None, map(own_illuminant, _names(layout))))


def _named_by_every_colour(layout: Layout) -> str | None:
    """In its own headers, or in a title that spans it alone.

    A letter or a name such as F2 could be a mere label. So the titles "Standard (A)" and
    "Sample (A)" give the white A, but "Standard (A)" beside a plain "Sample" gives none.
    """
    kind = layout.kind
    row = [name.title for name in layout.names if name]
    has_spans = (kind.first and kind.second) or any(map(is_of_columns, row))
    is_lettered = any("(B)" in title for title in row)  # then (A) is a label
    named = set(filter(None, (layout.name(slot.key).illuminant for slot in kind.offsets)))
    for colour in filter(None, (kind.first, kind.second)):
        names = [layout.name(slot.key) for slot in colour]
        own = set(filter(None, map(own_illuminant, names)))
        titles = {name.title for name in names if name.title}
        if not own and len(titles) == 1 and has_spans and not is_lettered:
            own = set(filter(None, [parts_of(titles.pop()).illuminant]))
        if not own:
            return None
        named |= own
    return named.pop() if len(named) == 1 else None


def _named_alone(table: Columns) -> str | None:
    """A name such as D50 is no label, and both colours share a white. So once is enough."""
    named = _of_the_headers(table.layout)
    if table.top is not None and not table.top.has_a_comment:
        for title in {name.title for name in _names(table.layout)}:
            named.update(filter(None, [parts_of(title).illuminant]))
            if len({split_name(x)[0] for x in illuminants_in(title)}) > 1:  # as from D50 to D65
                return None
    if len(named) == 1 and is_no_label(only := named.pop()):
        return only
    return None


def guessed_illuminant(table: Columns) -> str | None:
    """One that is taken from a title which may be the table's, as nothing shows the contrary."""
    layout = table.layout
    if "illuminant" in table.labels or _of_the_headers(layout) or _named_by_every_colour(layout):
        return None
    if any(is_of_columns(name.title) for name in layout.names if name):
        return None
    return _named_alone(table)


def illuminants_of(table: Columns, options: Options) -> tuple[Groups | None, list[Note]]:
    """From their column, or else from the header."""
    illuminants, notes = table.labels.get("illuminant"), []
    if illuminants and table.layout.name("illuminant").quantity == "light source":
        try:
            _white_points(illuminants, table)
        except InputError:  # it may describe a lamp
            header, illuminants = table.header("illuminant"), None
            text = f"{header!r} is not used, as not every row names an illuminant in it."
            notes.append(Note(text, warning=True))
    headed = _named_by_every_colour(table.layout) or _named_alone(table)
    if options.white is not None and guessed_illuminant(table):
        headed = None
    if illuminants is None and headed:
        illuminants = Groups(np.zeros(len(table.rows), np.intp), (headed,))
    return illuminants and _with_observers(illuminants, table), notes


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
