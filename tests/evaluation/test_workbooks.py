"""What a workbook hides behind its values."""

import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.worksheet.table import Table
from support import read, said, warned

from colormeasures.evaluation.reading import extents, workbooks

ROWS = [["centre", "dV", "dE"], ["a", 1, 2], ["a", 3, 4], ["b", 5, 6]]


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in ROWS:
        sheet.append(row)
    return sheet


@pytest.fixture
def load(tmp_path):
    def load(sheet, *replacements):
        """With edits to the XML, for what openpyxl does not write."""
        sheet.parent.save(tmp_path / "first.xlsx")
        with (
            zipfile.ZipFile(tmp_path / "first.xlsx") as old,
            zipfile.ZipFile(tmp_path / "a", "w") as new,
        ):
            for name in old.namelist():
                content = (
                    old.read(name).decode().replace("<v></v>", "<v />").replace("<v/>", "<v />")
                )
                for pair in replacements:
                    content = content.replace(*pair)
                new.writestr(name, content)
        return read(tmp_path / "a")

    return load


@pytest.mark.parametrize("stored", ["<v />", "<v>0</v>"])
def test_formulas_that_were_never_calculated(sheet, load, stored):
    sheet.append(["b", "=B4+1", "=C4+1"])
    with pytest.raises(ValueError, match=r"row 5, column B holds a formula.*open the file.*save"):
        load(sheet, ("<v />", stored))


def test_calculated_and_unused_formulas_are_harmless(sheet, load):
    sheet["D1"], sheet["D2"], sheet["B3"] = "note", "=1/0", "=B2+2"
    assert load(sheet, ("B2+2</f><v />", "B2+2</f><v>3</v>")).observed.tolist() == [1, 3, 5]
    calculated = ("B2+2</f><v />", "B2+2</f><v>0</v>"), ('fullCalcOnLoad="1"', "")
    assert load(sheet, *calculated).observed.tolist() == [1, 0, 5]


def test_a_row_of_errors_is_not_blank(sheet, load):
    sheet.append([None, "#DIV/0!", "#DIV/0!"])
    with pytest.raises(ValueError, match="row 5, column B holds an error"):
        load(sheet)


def test_an_error_in_a_row_without_weight(sheet, load):
    sheet["D1"], sheet["D2"], sheet["D3"], sheet["D4"], sheet["B3"] = "weight", 1, 0, 1, "#N/A"
    assert load(sheet).observed.tolist() == [1, 5]
    sheet["D3"] = "=D2"
    with pytest.raises(ValueError, match="row 3, column D holds a formula"):
        load(sheet, ("<v />", "<v>0</v>"))


def test_rows_of_totals(sheet, load):
    sheet.append(["b", "=SUM(B2:B4)", "=SUM(C2:C4)"])
    with pytest.raises(ValueError, match="row 5, column B holds a total"):
        load(sheet, ("<v />", "<v>9</v>"))
    sheet.add_table(Table(displayName="T", ref="A1:C5", totalsRowCount=1))
    data = load(sheet)
    assert data.observed.tolist() == [1, 3, 5]
    assert "Row 5 is its table's row of totals, and was left out." in said(data)


@pytest.mark.parametrize("corner", ["A", "H"])
@pytest.mark.parametrize("row", [3, 5])
def test_the_totals_of_a_table_beside_the_data(sheet, load, corner, row):
    sheet.move_range("A1:C4", cols=3)
    following = chr(ord(corner) + 1)
    sheet[f"{corner}1"], sheet[f"{following}1"] = "batch", "sheets"
    sheet[f"{corner}{row}"], sheet[f"{following}{row}"] = "Total", 7
    sheet.add_table(Table(displayName="T", ref=f"{corner}1:{following}{row}", totalsRowCount=1))
    assert load(sheet).observed.tolist() == [1, 3, 5]


def test_hidden_rows_without_data_need_no_warning(sheet, load):
    sheet["G6"] = "a note"
    sheet.row_dimensions[5].hidden = sheet.row_dimensions[6].hidden = True
    assert not warned(load(sheet))


SPELLINGS = {
    "single quotes": [('t="e"', "t='e'"), ('r="B5"', "r='B5'")],
    "spaces": [('t="e"', 't = "e"')],
    "no addresses": [(' r="A5"', ""), (' r="B5"', ""), ('<row r="5"', "<row")],
    "prefixes": [
        (
            "<worksheet ",
            '<worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ',
        ),
        *((tag, tag.replace("c", "x:c")) for tag in ("<c ", "</c>")),
    ],
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_an_error_in_any_spelling_of_the_xml(sheet, load, spelling):
    sheet.append(["c", "#DIV/0!"])
    with pytest.raises(ValueError, match="row 5, column B holds an error"):
        load(sheet, *SPELLINGS[spelling])


@pytest.mark.parametrize(
    ("cell", "content", "message"),
    [
        ("B150", "#N/A", "row 150, column B holds an error"),
        ("C150", "=SUM(C2:B9)", "row 150, column C holds a total"),
        ("B150", "=B2", "row 150, column B holds a formula"),
        ("B150", "=SUM(B2:B9)", "row 150, column B holds a total"),
        ("XFD150", 1, "reaches to C600 and XFD150"),
    ],
)
def test_a_fault_among_many_rows(sheet, load, cell, content, message):
    for _ in range(596):
        sheet.append(["b", 1, 2])
    sheet.row_dimensions[300].hidden = True
    assert "1 hidden row(s) are scored too, from row 300" in warned(load(sheet))
    sheet[cell] = content
    with pytest.raises(ValueError, match=message):
        load(sheet, ("B9)</f><v />", "B9)</f><v>9</v>"))


@pytest.mark.parametrize("stored", ["<v />", "<v>0</v>"])
def test_an_uncalculated_formula_far_down(sheet, load, stored):
    for k in range(5, 12_000):  # over a megabyte of XML
        sheet.append(["b", "=B2" if k == 11_000 else 1, 2])
    with pytest.raises(ValueError, match="row 11000, column B holds a formula"):
        load(sheet, ("<v />", stored))


def test_a_true_zero_among_formulas_that_start_far_down(sheet, load):
    for k in range(5, 6000):
        sheet.append(["b", 1 if k < 4000 else "=B2-1" if k == 5000 else "=B2", 2])
    stored = ("B2</f><v />", "B2</f><v>1</v>"), ("<v />", "<v>0</v>")
    assert load(sheet, *stored).observed.tolist()[4997:5000] == [1, 0, 1]


@pytest.mark.parametrize("remark", ["again ", "=B2&C2", "=SUM(B2:C2)"])
def test_unused_remarks_and_formulas_in_a_long_sheet(sheet, load, remark):
    sheet["D1"] = "remark"
    for k in range(5, 5000):
        sheet.append(["b", 1, 2, remark if k % 500 == 0 else "fine"])
    assert len(load(sheet).rows) == 4998


@pytest.mark.parametrize("engine", ["odf", "openpyxl"])
def test_a_zip_whose_two_timestamps_of_a_part_differ(tmp_path, engine):
    with (path := tmp_path / "a").open("wb") as file:
        pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(file, index=False, engine=engine)
    sound = path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        times = [part.header_offset + 10 for part in archive.infolist()]
    for k in times:
        path.write_bytes(sound[:k] + bytes([sound[k] ^ 1]) + sound[k + 1 :])
        assert read(path).observed.tolist() == [1, 3, 5]


def test_hidden_rows_and_sheets_are_named(sheet, load):
    sheet.row_dimensions[3].hidden, sheet.sheet_state = True, "hidden"
    sheet.parent.active = sheet.parent.create_sheet("cover")
    notes = " ".join(said(load(sheet)))
    assert "sheet 'Sheet' is hidden" in notes
    assert "1 hidden row(s) are scored too, from row 3" in notes


def test_merged_centres_away_from_the_corner(sheet, load):
    sheet.move_range("A1:C4", rows=2, cols=1)
    sheet.merge_cells("B4:B5")
    data = load(sheet)
    assert (data.centres.codes.tolist(), data.rows.tolist()) == ([0, 0, 1], [4, 5, 6])


def test_strict_xlsx(sheet, load):
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    edits = [(usual + x + "/2006/", strict + x + "/") for x in ("spreadsheetml", "officeDocument")]
    assert load(sheet, *edits).observed.tolist() == [1, 3, 5]


def test_xls_and_ods(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for i, row in enumerate(ROWS):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    book.save(tmp_path / "a.xls")
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(tmp_path / "a.ods", index=False, engine="odf")
    for name in "a.xls", "a.ods":
        data = read(tmp_path / name)
        assert (data.observed.tolist(), list(data.centres.labels)) == ([1, 3, 5], ["a", "b"])
    assert "A row of errors looks blank." in " ".join(said(read(tmp_path / "a.xls")))


def test_header_cells_that_are_merged_downwards(sheet, load):
    sheet.insert_rows(2)
    sheet["C2"], sheet["D2"] = "CIELAB", "CMC"
    for cells in "A1:A2", "B1:B2", "C1:D1":
        sheet.merge_cells(cells)
    for row in 3, 4, 5:
        sheet.cell(row, 4, 9)
    data = load(sheet)
    assert (data.observed.tolist(), list(data.ready)) == ([1, 3, 5], ["dE CIELAB", "dE CMC"])


def test_stray_cells(sheet, load):
    sheet["D3"], sheet["H2"], sheet["AZ900"] = "again", 0.5, "x"
    sheet["ZZ100000"].number_format = "0.0"  # a style alone takes no memory
    data = load(sheet)
    assert data.observed.tolist() == [1, 3, 5]
    assert "Ignored in rows 2, 3, 900: a note in a column without a header." in said(data)
    sheet["ZZ100000"] = "x"
    with pytest.raises(ValueError, match="reaches to ZZ100000"):
        load(sheet, ('ref="A1:ZZ100000"', 'ref="A1:C4"'))


def test_a_far_cell_on_another_sheet(sheet, load, tmp_path):
    notes = sheet.parent.create_sheet("notes")
    notes["A1"], notes["XFD1048576"] = "x", "x"
    assert "sheet 'notes' is mostly empty but reaches to XFD1048576" in warned(load(sheet))
    data = read(tmp_path / "a", sheet="Sheet")
    assert (data.observed.tolist(), warned(data)) == ([1, 3, 5], "")


def ods(path, **sheets):
    """Each sheet has the rows of `ROWS`, and then its own XML."""
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(
        path.with_suffix(".ods"), index=False, engine="odf"
    )
    with zipfile.ZipFile(path.with_suffix(".ods")) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = old.read(name).decode()
            if name == "content.xml":
                start, end = content.index("<table:table "), content.index("</table:table>")
                tables = [
                    content[start:end].replace("Sheet1", x) + xml for x, xml in sheets.items()
                ]
                content = content[:start] + "</table:table>".join(tables) + content[end:]
            new.writestr(name, content)
    return path


def ods_row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


ONE = '<table:table-cell office:value-type="float" office:value="1"/>'
GAP = '<table:table-cell table:number-columns-repeated="{}"/>'.format
FAILED = (
    '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
    'office:string-value=""><text:p>#DIV/0!</text:p></table:table-cell>'
)
FAILED_IN_EXCEL = (
    '<table:table-cell office:value-type="float" office:value="0" table:formula="of:=NA()">'
    "<text:p>#N/A</text:p></table:table-cell>"
)
SHOWN = ONE.replace("/>", "><text:p>1</text:p></table:table-cell>")
PLAIN = "<table:table-row>{}</table:table-row>".format
FAR = ods_row(GAP(1), times=99_995) + ods_row(GAP(701), ONE)


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (ods_row(GAP(1), FAILED, FAILED), "row 5, column B holds an error"),
        (
            ods_row(ONE, '<table:table-cell table:formula="of:=1"/>'),
            "row 5, column B holds a formula",
        ),
        (ods_row(ONE * 3, times=2**20), "limit for ods is 1,048,576 rows"),
        (FAR, "reaches to ZZ100000"),
        (ods_row(ONE, FAILED_IN_EXCEL, ONE), "row 5, column B holds an error"),
        (ods_row(ONE, FAILED, ONE).replace('"', "'"), "row 5, column B holds an error"),
        (
            PLAIN(SHOWN * 3) * 3000 + PLAIN(SHOWN * 2 + FAILED_IN_EXCEL) + PLAIN(SHOWN * 3),
            "row 3005, column C holds an",
        ),
    ],
    ids=["error", "formula", "long", "far", "error in Excel", "single quotes", "far down"],
)
def test_what_ods_hides(tmp_path, xml, message):
    with pytest.raises(ValueError, match=message):
        read(ods(tmp_path / "a", data=xml))


@pytest.mark.parametrize("how", ["collapse", "filter"])
def test_hidden_rows_in_ods(tmp_path, how):
    hidden = ods_row(SHOWN * 3, times=2).replace("row ", f'row table:visibility="{how}" ', 1)
    data = read(ods(tmp_path / "a", data=PLAIN(SHOWN * 3) * 20 + hidden + PLAIN(SHOWN * 3)))
    assert "2 hidden row(s) are scored too, from row 25" in warned(data)


def test_the_limit_on_empty_cells_is_for_all_sheets_of_ods_together(tmp_path):
    far = ods_row(GAP(1), times=9_995) + ods_row(GAP(299), ONE)  # three million cells
    path = ods(tmp_path / "a", one=far, two=far, six=far, data="")
    found = list(workbooks.sheets(path, None))
    assert "sheet 'six' is mostly empty but reaches to KN10000" in found[0].reason
    assert [sheet.name for sheet in found[1:]] == ["one", "two", "data"]
    assert read(path, sheet="six").observed.tolist() == [1, 3, 5]


def test_too_many_rows_in_ods_are_refused_before_parsing(tmp_path):
    with pytest.raises(ValueError, match="over 1,048,576 rows"):
        read(ods(tmp_path / "a", data="<broken" + PLAIN("") * (2**20 - 3)))


@given(st.lists(st.integers(0, 9), min_size=1, max_size=4), st.integers(1, 40))
def test_rows_are_counted_by_sheet_wherever_the_pieces_end(counts, size):
    xml = b"".join(b"<row>.</row>" * count + b"</s>" for count in counts)
    pieces = [xml[k : k + size] for k in range(0, len(xml), size)]
    extents.limit_rows(iter(pieces), b"</row>", b"</s>", max(counts))
    with pytest.raises(ValueError, match="which is the limit"):
        extents.limit_rows(iter(pieces), b"</row>", b"</s>", max(counts) - 1)


def test_what_does_not_matter_in_ods(tmp_path):
    padding = ods_row(ONE * 3, GAP(4), FAILED, GAP(16_000)) + ods_row(GAP(16_384), times=2**20 - 5)
    path = ods(tmp_path / "a", far=FAR, data=padding)
    assert read(path, sheet="data").observed.tolist() == [1, 3, 5, 1]


def test_formulas_that_give_nothing_are_blank(tmp_path):
    nothing = '<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>'
    hidden = PLAIN(nothing * 3).replace("row>", 'row table:visibility="collapse">', 1)
    data = read(ods(tmp_path / "a", data=PLAIN(nothing * 3) + hidden))
    assert (data.observed.tolist(), warned(data)) == ([1, 3, 5], "")


def test_the_copy_of_a_linked_file_is_no_sheet(tmp_path):
    sheets = {
        "data": PLAIN(SHOWN * 3) * 9,
        "'file:///other.ods'#Sheet1": '<table:table-source table:mode="copy-results-only"/>',
    }
    assert len(read(ods(tmp_path / "a", **sheets)).rows) == 12


@pytest.mark.parametrize("engine", ["odf", "openpyxl"])
def test_a_sheet_with_a_quote_in_its_name_between_empty_ones(tmp_path, engine):
    with (tmp_path / "a").open("wb") as file, pd.ExcelWriter(file, engine=engine) as book:
        pd.DataFrame().to_excel(book, sheet_name="before")
        pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(book, sheet_name='27" panel', index=False)
        pd.DataFrame().to_excel(book, sheet_name="after")
    for name in None, '27" panel':
        assert read(tmp_path / "a", sheet=name).observed.tolist() == [1, 3, 5]
