"""Files as people save them give the same numbers, or a message that names the cause."""

import csv
import re
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, read, said

from colormeasures.evaluation.reading import sheet, splitting

CLEAN = "centre,ΔV,ΔE\ngrey,1.5,2.25\nblue,0.5,1\ngrey,2,3.5\n"
ROWS = [["centre", "ΔV", "ΔE"], ["grey", 1.5, 2.25], ["blue", 0.5, 1], ["grey", 2, 3.5]]


def assert_clean(data):
    assert data.observed.tolist() == [1.5, 0.5, 2]
    assert [x.tolist() for x in data.ready.values()] == [[2.25, 1, 3.5]]
    assert [data.centres.labels[k] for k in data.centres.codes] == ["grey", "blue", "grey"]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1253", "cp932"]
)
@pytest.mark.parametrize(("separator", "decimal"), [",.", ";,", "\t.", "\t,", " .", "|."])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_dialects(load, encoding, separator, decimal, newline):
    content = CLEAN.translate({44: separator, 46: decimal})
    content = f"Table 3: results, 2024\n\n{content}{separator * 2}\n".replace("blue", "\nblue")
    data = load(content.replace("\n", newline).encode(encoding))
    assert_clean(data)
    assert ("decimal commas" in said(data)[0]) == (decimal == ",")
    assert "header in row 3, 1 title row(s) skipped, 2 blank row(s) skipped" in said(data)[0]


@pytest.mark.parametrize(
    "header",
    [
        "Centre,dV,dE",
        "CENTER,DV,DE00",
        "colour centre, Delta V ,delta_E",
        'group,"∆V",ΔE*ab',
        "centre,dv,CIEDE2000",
        "# centre,ΔV (JND),de 94",
    ],
)
def test_headers_as_people_write_them(load, header):
    assert_clean(load(header + CLEAN[CLEAN.index("\n") :]))


def test_spellings_of_one_centre(load):
    data = load("centre,dV,dE\ngrün,1,1\nGRU\u0308N.,1,1\n1,1,1\n1.5,1,1\n")
    assert (data.centres.codes.tolist(), list(data.centres.labels)) == (
        [0, 0, 1, 2],
        ["grün", "1", "1.5"],
    )
    assert "Centre 'GRU\u0308N.' is taken as 'grün'." in said(data)


def test_what_only_looks_like_a_fault(load):
    assert load("centre,dV,dE,surround\n#ff0000,1,2,average\n#12,1,2,dim\n").centres.labels == (
        "#ff0000",
        "#12",
    )
    assert load("x,y,a,b,angle (deg)\n.3,.3,2,1,1.57\n").observed[0, 0, 0] < 0.251
    dark = load("x,y,Y,a,b,angle\n.3,.3,.5,2,1,0\n", white=[95, 100, 109])
    assert said(dark)[-1].startswith("Warning: no Y exceeds 1%")


def test_other_columns_are_reported_not_scored(load):
    data = load("id,description,depth,dV,dE,mine\n1,x,3,1,2,4\n")
    assert list(data.ready) == ["dE"]
    assert "Columns ignored: id, description, depth, mine." in said(data)
    assert list(load("dV,Mine\n1,2\n", models=["mine"]).ready) == ["Mine"]


def test_workbook_and_parquet(tmp_path):
    rows = [["Visual", "Computed"], *ROWS[:2], [], *ROWS[2:]]
    assert_clean(read(workbook(tmp_path / "a.xlsx", notes=[["read me"]], data=rows)))
    pq.write_table(pa.table(dict(zip(ROWS[0], zip(*ROWS[1:])))), tmp_path / "a.parquet")
    assert_clean(read(tmp_path / "a.parquet"))


def test_two_sheets_need_a_choice(tmp_path):
    path = workbook(tmp_path / "a.xlsx", old=ROWS[:2], new=ROWS)
    with pytest.raises(ValueError, match="--sheet: 'old', 'new'"):
        read(path)
    assert_clean(read(path, sheet="new"))


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("x,y,Y,a,b,angle\n.3,.4,20,2,1,90\n", ""),
        ("Y,θ (deg),a/b,a x 10^4,y,x\n20,90,2,2,.4,.3\n", ""),
        ("x,y,Y,g11,g12,g22\n.3,.4,20,1,0,.25\n", ""),
        ("# x y Y a b theta\n3e-1 .4 20 2 1 90\n", ""),
        ("Table 2\r\n.3  .4  20   2  2.00   90", "x,y,Y,a,a/b,angle"),
        ("7;0,3;0,4;20;2;1;90\n", "id,x,y,Y,a,b,angle"),
    ],
)
def test_ellipses(load, content, columns):
    data = load(content, columns=columns.split(",") if columns else ())
    assert_close(data.observed, [[[1, 0], [0, 0.25]]])
    assert data.colours.tolist() == [[0.3, 0.4, 20]]


def test_row_numbers_survive_chunking(load, monkeypatch):
    monkeypatch.setattr(splitting, "CHUNK", 40)
    assert load("dV,dE\n" + "".join(f"{k},1\n" for k in range(50))).observed.tolist() == list(
        range(50)
    )
    with pytest.raises(ValueError, match="row 42, column 2"):
        load("dV,dE\n" + "1,1\n\n" * 20 + "1,x\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *(
            (f"dV,dE\n1,2\n1,{x}\n", r"row 3, column 2 \(dE\).*not a finite")
            for x in ("n/a", "nan", "inf", "1_0", "1.2.3", "5%")
        ),
        ("dV,dE\n1,2\n,3\n", r"row 3, column 1 \(dV\) is empty"),
        ("dV,dE\n1,2\n3\n", r"row 3, column 2 \(dE\) is empty"),
        ("dV,dE\n1,2\n1,5,2,5\n", "row 3 has more cells than the header's 2"),
        ("dV dE note\n1 2 3\n2 3\n", "row 3 has 2 cells, not 3"),
        ("dV,dE\n1,2\n−1,2\n", r"row 3, column 1 \(dV\): -1 is negative"),
        ("dV;dE\n1,5;2\n1.250;2\n", "row 2.*has a comma, and row 3.*a point"),
        ("dV\tdE\n1,250\t900\n", "decimal comma or a thousands separator"),
        ('dV,dE,note\n1,2,"open\n3,4,x\n5,6,y\n', "row 2.*quote is not closed"),
        ("dV,DV,dE\n1,2,3\n", "columns 1 and 2"),
        ("dV,dE,w\n1,2,0\n", "weights are zero"),
        ("dV,dE\n", "no data"),
        ('dV,dE,note\n1,2,"\n3,4,"\n5,6,x\n', "row 2.*quote is not closed"),  # ditto marks
        ('note,dV,dE\n",1,2\n",3,4\nx,5,6\n', "row 2.*quote is not closed"),
        ('dV,dE,note\n1,2,"a\nb"\n# c\n\n3,x,\n', r"row 6, column 2 \(dE\)"),
        ("pair,dV,dE\nP1,-,-\nP2,1,2\nP3,2,3\n", "row 2, column 2"),  # no row of units
        ("dV,,dE\nSD,seen,\n.1,1,2\n", "headers are dV SD, dV seen, dE.*dV=HEADER"),
        ("dV,,,dE\nobs1,obs2,obs3,\n1,2,3,4\n", "dV=HEADER"),
        ("L,A,B,a,b,angle\n50,10,10,2,1,40\n", "no complete header"),
        ("u,v,a,b,angle\n.2,.3,2,1,40\n", "of 1960.*must first be converted"),
        *(
            (f"pair,dV,dE\na,1,2\n{x},1,2\n", "row 3.*marks a summary")
            for x in ("red Total", "Overall mean", "All", "Std Dev")
        ),
        ("dV,dE\nNA,NA\n1,2\n", "row 2, column 1"),  # no row of units
        ("dV,dE\n1,2\n#N/A,3\n", "row 3, column 1"),  # no comment
        *(
            (f"centre,dV,dE\na,1,2\n{x},1,2\n", "row 3.*missing label")
            for x in ("NA", "nan", "#N/A", "<NA>")
        ),
        ("dV\tdE\tnote\n1\t5\t6\t\n2\t7\t8\t\n", "may start with R's row names"),
        ("dV,dE\n3,5,2\n1,2,4\n", "row 2 has more cells"),
        ("x,y,a,b,angle\n-,-,-,-,rad\n.3,.3,2,1,1\n", "radians"),
        ("x,y,a,b,angle,illuminant\n.3,.3,2,1,0,A\n.3,.3,2,1,0,LED\n", "row 3: white 'LED'"),
        ("x,y,L,a,b,g11,g12,g13,g22,g23,g33\n.3,.3,50,2,1,1,0,0,1,0,1\n", "not all of a centre"),
        ("L,a*,b*,gxx,gxy,gyy\n50,0,0,1,0,1\n", "no complete header"),
        ('{"dV": [1], "dE": [2]}', "it is JSON"),
        ('[\n ["id", "dV", "dE", "x"],\n [1, 2, 3, 4]]', "it is JSON"),
        ("dV:\n- 1\ndE:\n- 2\n", "it is YAML"),
        ("MATLAB 7.3 MAT-file\0\0", "MATLAB file: export"),
        *((f"centre,dV,dE\na,1,2\n{x},1,2\n", "row 3.*summary") for x in ("Avg.", "Mean (all)")),
        ("x,y,a,b,theta\n.3,.3,2,1,1.57\n", "as if in radians"),
        ("x,y,a,b,angle\n.7,.6,2,1,0\n", "x . y exceed 1"),
        ("x,y,g11 (x10^4),g12 (x10^3),g22 (x10^4)\n.3,.3,2,1,2\n", "different units"),
        ("dV,X0,Y0,Z0,X1,Y1,Z1,X2,Y2,Z2\n1,1,1,1,20,20,20,21,20,20\n", "twice the white"),
        ("id,dV,dE\n1,1,2\nTotal:,1,2\n", "row 3, column 1 .*marks a summary"),
        ('dV,dE\n1,"1,234.5"\n', "thousands separator"),
        ("dV,dE\n1,2\0\n", "byte 10 is NUL"),
        ("ΔV,ΔE,note\n1,2,".encode() + b"\xff", "not valid UTF-8"),
        ("", "empty"),
        ("1,2\n3,4\n", "--columns"),
        ("dV,L1,a1,b1,L2,a2\n1,2,3,4,5,6\n", "lacks b2"),
        ("dV,x1,y1,z1,x2,y2,z2\n1,2,3,4,5,6,7\n", "the case matters"),
        ("X,Y,a,b,angle\n.3,.3,2,1,0\n", "the case matters"),
        ("dV,X1,Y1,Z1,X2,Y2,Z2\n1,2,3,4,5,6,7\n", "need a white"),
        ("dV,X0,X1,Y1,Z1,X2,Y2,Z2\n1,1,2,3,4,5,6,7\n", "white lacks Y0, Z0"),
        ("x,y,a,b,angle\n31,33,2,1,0\n", "not a chromaticity"),
        ("x,y,Y,a,b,angle\n.3,.3,.48,2,1,0\n", "no Y exceeds 1"),
        ("x,y,a,b,angle (rad)\n.3,.3,2,1,0\n", "radians"),
        ("x,y,a (1e-3),b (1e-4),angle\n.3,.3,2,1,0\n", "different units"),
        (
            "L,a,b,g11,g12,g13,g22,g23,g33\n50,0,0,1,2,0,1,0,1\n",
            "row 2: the tensor is not positive",
        ),
        (b"\xd0\xcf\x11\xe0rest", "not a readable xlsx, xls"),
        (b"PK\x03\x04rest", "not a readable xlsx"),
        (b"PAR1rest", "not a readable parquet"),
    ],
)
def test_faults_are_named(load, content, message):
    with pytest.raises(ValueError, match=rf"data\.csv: .*{message}"):
        load(content)


@pytest.mark.parametrize("first", ["x 2 3", "1 x 3", "1 2"])
def test_a_bad_first_row_is_not_taken_for_a_title(load, first):
    with pytest.raises(ValueError, match="row 1"):
        load(f"{first}\n1 2 3\n", columns=["dV", "dE", "w"])


@pytest.mark.parametrize("cell", [True, None, "1,2,3"])
def test_cells_of_a_workbook_that_are_not_numbers(tmp_path, cell):
    with pytest.raises(ValueError, match=r"row 5, column 2 \(ΔV\)"):
        read(workbook(tmp_path / "a.xlsx", data=[*ROWS, ["red", cell, 1]]))


def test_limits_hold_before_a_cell_is_read(load, tmp_path):
    """Each file has a bad first cell, which would be the error if reading began."""
    count = sheet.MAX_ROWS + 9
    with pytest.raises(ValueError, match="over 5,000,000 rows"):
        load("dV,dE\nx,1\n" + "1,1\n" * count)
    pq.write_table(
        pa.table({"dV": np.full(count, np.nan), "dE": np.ones(count)}), tmp_path / "a.parquet"
    )
    with pytest.raises(ValueError, match="over 5,000,000 rows"):
        read(tmp_path / "a.parquet")
    for filler, megabytes, message in (b"<row r/>", 42, "rows"), (b" " * 8, 1025, "bytes unpacked"):
        small, path = tmp_path / "small.xlsx", tmp_path / "a.xlsx"
        workbook(small, data=[ROWS[0], ["x", "x", "x"]])
        with (
            zipfile.ZipFile(small) as old,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
        ):
            for name in old.namelist():
                with new.open(name, "w") as part:
                    part.write(old.read(name))
                    for _ in range(megabytes if name.endswith("sheet2.xml") else 0):
                        part.write(filler * 2**17)
        with pytest.raises(ValueError, match=f"{message}, which is the limit"):
            read(path)


@pytest.mark.parametrize(
    "content",
    [
        "# it's \"quoted, badly\n" * 150 + CLEAN,
        CLEAN.replace("blue", '# dropped: 1,"2\n#grey,1,2\n  # again\nblue') + "# end",
        "# dV, dE\n" + CLEAN,
        'note,centre,dV,dE\n"two\nlines",grey,1.5,2.25\n,blue,0.5,1\n"a,\nb",grey,2,3.5\n',
        CLEAN.replace("ΔE\n", "ΔE\n-,JND,(CIELAB units)\n"),
        'centre,dV,note,dE\ngrey,1.5,"seen twice,\nby 1, 2, 3, 4\n# and 5",2.25\n'
        'blue,0.5,,1\ngrey,2,6" tile,3.5\n',
        'centre, dV, dE, note\n"grey", 1.5, 2.25, "a, b"\n"blue", 0.5, 1\n"grey", 2, 3.5,,,\n',
        CLEAN.replace("5\n", "5,\n").replace("1\n", "1,\n"),
        '"centre" "dV" "dE" "note"\n"4" "grey" 1.5 2.25 ""\n"2" "blue" 0.5 1 "a b"\n'
        '"9" "grey" 2 3.5 ""\n',
        "centre\tdV\tdE\n1\tgrey\t1.5\t2.25\n2\tblue\t0.5\t1\n3\tgrey\t2\t3.5\n",
        ",centre,dV,dE\n0,grey,1.5,2.25\n1,blue,0.5,1\n2,grey,2,3.5\n",
    ],
)
@pytest.mark.parametrize("chunk", [splitting.CHUNK, 2**14])
def test_comments_units_notes_and_row_names(load, content, chunk, monkeypatch):
    monkeypatch.setattr(splitting, "CHUNK", chunk)
    assert_clean(load(content))


def test_a_numbered_row_that_is_commented_out(load):
    data = load("id,dV,dE\n1,1,2\n#2,9,9\n3,4,5\n")
    assert data.observed.tolist() == [1, 4]
    assert "1 comment(s) skipped" in said(data)[0]


@given(
    st.lists(
        st.tuples(st.floats(0, 1e9), st.text('ab ,;"#\n', max_size=8)), min_size=1, max_size=30
    ),
    st.sampled_from(",;\t"),
)
def test_whatever_pythons_csv_writer_writes(tmp_path_factory, rows, separator):
    with (path := tmp_path_factory.mktemp("csv") / "a.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(
            [("dV", "note", "dE"), *((*x, 1) for x in rows)]
        )
    assert read(path).observed.tolist() == [value for value, _ in rows]


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (",Standard,,,Sample,,\ndV,L*,a*,b*,L*,a*,b*\n", 50),
        ("dV,,Batch,,,Reference,\n,L,a,b,L,a,b\n", 51),
        (",A,A,A,B,B,B\nΔV,L*,a*,b*,L*,a*,b*\n", 50),
    ],
)
def test_a_header_in_two_rows(load, content, first):
    data = load(content + "2,50,1,2,51,3,4\n")
    assert [x[0, 0] for x in (data.first, data.second)] == [first, 101 - first]


@pytest.mark.parametrize(
    "header",
    ["dV,dE,,pair\n,ab,00,", "dV,dE,dE,pair\nJND,CIELAB,CIEDE2000,", "dV,dE,\n,CMC,CIE94,"],
)
def test_a_name_that_spans_several_columns(load, header):
    data = load(header + "\n1,2,3\n4,5,6\n")
    assert [x.tolist() for x in (data.observed, *data.ready.values())] == [[1, 4], [2, 5], [3, 6]]


def test_one_of_the_columns_under_a_name_can_be_chosen(load):
    assert load("dV,,dE\nSD,seen,\n.1,1,2\n", columns=["dV=dV seen"]).observed.tolist() == [1]
    assert load("dV,,dE\nSD,mean,\n.1,1,2\n").observed.tolist() == [1]


@pytest.mark.parametrize("shape", ["A,B,theta", "A,A/B,theta", "major,minor,angle"])
def test_a_centre_and_semi_axes_that_share_their_letters(load, shape):
    data = load(f"L,a,b,{shape}\n50,10,-20,4,2,0\n")
    assert data.colours.tolist() == [[50, 10, -20]]
    assert data.observed.tolist() == [[[1 / 16, 0], [0, 1 / 4]]]


@pytest.mark.parametrize(
    "colours", ["L_std,a_std,b_std,L_bat,a_bat,b_bat", "L,a,b,L.1,a.1,b.1", "L0,a0,b0,L1,a1,b1"]
)
def test_a_refusal_gives_the_option_that_mends_it(load, colours):
    content = f"pair,dv_CLAB,{colours}\nx,2,50,1,2,51,3,4\n"
    meant = dict(zip(["dV", "L1", "a1", "b1", "L2", "a2", "b2"], ["dv_CLAB", *colours.split(",")]))
    with pytest.raises(ValueError, match=r"headers are pair, dv_CLAB.*pairs in cielab") as refusal:
        load(content)
    asked = re.findall(r"(\w+)=HEADER", str(refusal.value))
    data = load(content, columns={ours: meant[ours] for ours in asked})
    assert [x.tolist() for x in (data.observed, data.first, data.second)] == [
        [2],
        [[50, 1, 2]],
        [[51, 3, 4]],
    ]


def test_mapped_columns_displace_the_usual_ones(load):
    content = "dV,again,dE,w\n1,2,3,x\n"
    assert load(content, columns={"dV": "AGAIN", "weight": ""}).observed.tolist() == [2]
    for columns, message in (["centre=gone"], "names 'gone'"), (["what=dE"], "our name"):
        with pytest.raises(ValueError, match=message):
            load(content, columns=columns)


def test_unused_parquet_columns_may_have_any_type(tmp_path):
    odd = {
        "took": pa.array([1, 2, 3], pa.duration("ns")),
        "list": [[1], [], None],
        "map": [{"a": 1}] * 3,
    }
    table = pa.table(odd | dict(zip(ROWS[0], zip(*ROWS[1:]))))
    pq.write_table(
        table.set_column(3, "centre", table["centre"].dictionary_encode()), tmp_path / "a"
    )
    assert_clean(read(tmp_path / "a"))
