import pytest

from edge_agent.recordings import read_recording


@pytest.fixture(scope="session")
def seated(data):
    """Every seated-knee recording by its path, read once."""
    return {path: read_recording(path) for path in data("knee-seated").glob("*sen.txt")}


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file."""

    def read_content(content, **options):
        path = tmp_path / "recording.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_recording(path, **options)

    return read_content


@pytest.fixture
def undrawn(monkeypatch):
    """For a test that does not look at the plots, which take most of a short replay's time."""
    monkeypatch.setattr("edge_agent.recordings.plots.Plots.svg", lambda *_: b"")
