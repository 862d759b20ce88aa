import pytest
from support import read


@pytest.fixture
def load(tmp_path):
    """Reads text or bytes as a file."""

    def load(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return load


@pytest.fixture
def no_dry_runs(monkeypatch):
    """For tests of many experiments. The dry runs take time, and change no number."""
    monkeypatch.setattr(
        "colormeasures.evaluation.scores.two_step.on_reliability", lambda *_, **__: []
    )
