"""Writing results: whole or not at all, and never over an input."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from edge_agent.errors import AgentError
from edge_agent.recordings.playback import Trace


def check_outputs(outputs: Iterable[Path], inputs: list[Path]) -> None:
    """Fails before the work is done, rather than after."""
    for path in outputs:
        with _writing(path):
            if path.is_dir():
                raise AgentError(f"{path} is a folder. Give --out a name that is free.")
            if path.exists() and any(path.samefile(source) for source in inputs):
                raise AgentError(f"That would overwrite the input {path}. Choose another --out.")
            folder = next(parent for parent in path.absolute().parents if parent.exists())
            if not folder.is_dir():
                raise AgentError(f"{folder} is a file, not a folder. Choose another --out.")
            tempfile.TemporaryFile(dir=folder).close()


def write_text(path: Path, parts: Iterable[str]) -> None:
    draft = path.with_name(f".{os.getpid()}.partial")
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("w", encoding="utf-8", newline="") as file:
                file.writelines(parts)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def trace_lines(trace: Trace) -> Iterator[str]:
    yield ",".join(["time_s", "state", *trace.columns]) + "\n"
    for time_s, active, *values in zip(
        trace.time_s, trace.active, *trace.columns.values(), strict=True
    ):
        cells = ",".join(f"{value:.5f}" for value in values)
        yield f"{time_s:.6f},{'active' if active else 'stopped'},{cells}\n"


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise AgentError(
            f"{path} cannot be written: {error.strerror}. Choose another --out."
        ) from None
