"""Tables as pyarrow and pandas write them."""

import io

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import read, warned

from colormeasures import InputError

PAIRS = "dV,L1,a1,b1,L2,a2,b2\n2,50,3,4,52,0,-6\n"


@pytest.mark.parametrize("encoding", ["DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"])
def test_delta_encoded_text(tmp_path, encoding):
    def write(name):
        table = pa.table({name: ["a", "b", "a", "Total"], "dV": [1, 2, 3, 6], "dE": [1, 2, 4, 7]})
        options = {"use_dictionary": False, "column_encoding": {name: encoding}}
        pq.write_table(table[:3], tmp_path / "a.parquet", row_group_size=2, **options)
        pq.write_table(table, tmp_path / "total.parquet", **options)

    write("centre")
    assert read(tmp_path / "a.parquet").centres.codes.tolist() == [0, 1, 0]
    write("label")
    with pytest.raises(InputError, match="'Total' marks a summary"):
        read(tmp_path / "total.parquet")


@pytest.mark.parametrize("kind", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("index", [["pair_id2"], ["centre"], ["subset", "centre"], [None]])
@pytest.mark.parametrize("levels", [[None, None], ["role", "quantity"]])
def test_two_levels_from_pandas(tmp_path, kind, index, levels):
    names = [("dV", ""), *((role, q) for role in ("Standard", "Sample") for q in "Lab")]
    frame = pd.read_csv(io.StringIO(PAIRS)).set_axis(
        pd.MultiIndex.from_tuples(names, names=levels), axis=1
    )
    frame.index = pd.MultiIndex.from_arrays([["red"]] * len(index), names=index)
    getattr(frame, f"to_{kind}".replace("xlsx", "excel"))(tmp_path / f"a.{kind}")
    pairs = read(tmp_path / f"a.{kind}")
    assert (pairs.first.tolist(), pairs.second.tolist()) == ([[50, 3, 4]], [[52, 0, -6]])
    assert not warned(pairs)
    assert (pairs.centres is not None) == ("centre" in index)


def test_a_row_that_has_lost_its_numbers_is_no_name_of_an_index(load):
    with pytest.raises(InputError, match=r"row 3.*is empty"):
        load(",,Standard,,,Sample\n,dV,L,a,b,L,a,b\nP1,,,,,,,\nP2,2,50,3,4,52,0,-6")


def test_a_message_counts_rows_by_position():
    table = pd.DataFrame({"dV": [1, -1, 2], "dE": [1, 2, 3]}, index=[10, 20, 30])
    with pytest.raises(ValueError, match="row 2, column 1"):
        read(table)
