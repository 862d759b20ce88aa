import io
import threading
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from support import ROOT

from colormeasures._outputs import tables
from colormeasures._outputs.files import replacing

STORED = ROOT / "tests/stored"  # written by a release, and never again


def test_format_1_opens_whole():
    table = tables.read(STORED / "format1.parquet")
    assert table.metadata["parameters"] == {"delta_max": 0.9, "delta_step": 0.45}
    assert table.metadata["equations"][:2] == [64, 65]
    assert len(table.rows) == 50
    assert table.curve("transformed", "d_ev")[0] == [0, 0.1, 0.45, 0.5, 0.9]
    assert table.curve("transformed", "d_ev")[1][-1] == pytest.approx(0.73611, abs=5e-6)


def test_a_flipped_bit_in_the_data_is_never_read(tmp_path):
    path, whole = tmp_path / "a b.parquet", (STORED / "format1.parquet").read_bytes()
    column = pq.read_metadata(STORED / "format1.parquet").row_group(0).column(3)
    for position in range(column.dictionary_page_offset + 40, column.data_page_offset, 7):
        path.write_bytes(whole[:position] + bytes([whole[position] ^ 1]) + whole[position + 1 :])
        with pytest.raises(ValueError, match=r"is damaged. Run `rm '.*a b.parquet' && make`"):
            tables.read(path)


def test_no_other_thread_holds_the_file(monkeypatch):
    """One that lets go of it while Python exits aborts a job that has done its work."""
    threads = set()

    class Watched(io.FileIO):
        def read(self, size=-1):
            threads.add(threading.get_ident())
            return super().read(size)

    monkeypatch.setattr(Path, "open", lambda path, mode: Watched(path, mode))
    tables.read(STORED / "format1.parquet")
    assert threads == {threading.get_ident()}


def test_a_newer_format_is_refused(tmp_path):
    tables.Table([{"value": 1}], {"format_version": 2}).write(tmp_path / "new.parquet")
    with pytest.raises(ValueError, match="needs a newer"):
        tables.read(tmp_path / "new.parquet")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (path := tmp_path / "kept").write_text("old")
    with pytest.raises(KeyError), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyError
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]
