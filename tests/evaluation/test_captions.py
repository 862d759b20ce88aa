"""A caption is no column, and a name above the other names stays one."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import read, warned

from colormeasures import InputError

PAIR = "50,3,4,52,0,-6,2"
TABLES = [
    "Pair,Visual,Instrumental\nNo.,dV,dE\n7,2,3",
    "pair,dV,dE76,dE00\n7,2,3,4",
    f"L1,a1,b1,L2,a2,b2,dV\n{PAIR}",
    f"name,L1,a1,b1,L2,a2,b2,dV\nred,{PAIR}",
    f"Standard,,,Sample\nL,a,b,L,a,b,dV\n{PAIR}",
    f",Standard,,,Sample,,,dV\n,L,a,b,L,a,b\n7,{PAIR}",
    "pair,x,y,a,b,angle\n7,.3,.3,2,1,40",
]
captions = st.sampled_from(["CIELAB", "Delta E study", "dE of dyes, 2019", "weight", "# CMC"])
lines = st.lists(st.sampled_from(["", "Measured in March", "# note", "dE00 data"]), max_size=2)


@settings(max_examples=150)
@given(captions, lines, st.sampled_from(TABLES), st.sampled_from(["", ",,,"]))
def test_a_table_is_read_as_without_its_caption(tmp_path_factory, caption, between, table, pad):
    def outcome(above):
        path = tmp_path_factory.getbasetemp() / "captioned.csv"
        path.write_text("".join(f"{line}{pad}\n" for line in above) + table)
        found = read(path)
        used = [note.text for note in found.notes if note.text.startswith("Columns used")]
        return found.kind, found.observed.tolist(), used, warned(found)

    assert outcome([caption, *between]) == outcome([])


@pytest.mark.parametrize("between", ["", "Measured in March", "# note"])
def test_apart_from_the_names_it_completes_no_table_and_heads_no_index(load, between):
    with pytest.raises(InputError, match="row 3 is no complete header"):
        load(f"CIELAB\n{between}\nPair,dV,Gloss\n1,2,3")
    found = load(f"CIELAB\n{between}\n,dV,dE\n1,2,3")
    assert (list(found.ready), warned(found)) == (["dE"], "")


@pytest.mark.parametrize("end", ["\n", "\n\n"])
@pytest.mark.parametrize(
    ("top", "names", "labels"),
    [
        ("dE,,", "mine,theirs,dV", ["dE mine", "dE theirs"]),
        ("dE76", ",dE00,dV", ["dE76", "dE00"]),
        ("CIELAB", ",dE\n,mine,dV", ["CIELAB", "dE"]),
    ],
)
def test_right_above_them_it_is_a_name_with_a_warning(load, top, names, labels, end):
    found = load(f"{top}\n{names}\n1,2,3\n4,5,6".replace("\n", end))
    assert {x: e.tolist() for x, e in found.ready.items()} == dict(zip(labels, [[1, 4], [2, 5]]))
    assert warned(found).startswith(f"row 1 may be a title, but gives the column {labels[0]!r}")
    assert not warned(load(f"{','.join(labels)},dV\n1,2,3"))


def test_right_above_an_index_it_names_that_with_a_warning(load):
    found = load("CIELAB\n,dV,L1,a1,b1,L2,a2,b2\n7,1,50,3,4,52,0,6")
    assert found.ready["CIELAB (column)"].tolist() == [7]
    assert warned(found).startswith("row 1 may be a title, but gives the column 'CIELAB'")


def test_a_second_table_further_down_does_not_make_it_a_caption(load):
    with pytest.raises(InputError, match="row 4, column 1"):
        load("dE\nmine,dV\n1,2\ndE,dV\n3,4")


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("dV,dE,,\n,CIELAB,CMC,CIE94\n1,2,3,4", ()),
        (",dE\npair,mine,theirs,dV\n1,2,3,4", ()),
        (f",,,,,,dV\nL1,a1,b1,L2,a2,b2\n(-),,,,,,(JND)\n{PAIR}", ()),
        (",dE76,dE00\ndV\n1,2,3", ()),
        ("Visual,dE\ndV\n(JND),(-)\n1,2", ()),
        ("Table S1\n,dV,dE\n1,2,3", ()),
        ("dE76\n,dV\n1,2", "dE=dE76"),
    ],
)
def test_other_headers_of_two_rows_are_quiet(load, content, columns):
    assert not warned(load(content, columns=columns))
