import pytest

from edge_agent.recordings import read_recording


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file."""

    def read_content(content, **options):
        path = tmp_path / "recording.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_recording(path, **options)

    return read_content
