"""Finds the public recordings, which are not part of the repository."""

import os
from pathlib import Path


class MissingDataError(Exception):
    pass


def data_folder(name: str) -> Path:
    default = Path(__file__).resolve().parents[2] / "shared" / "data"
    folder = Path(os.environ.get("MYOREHAB_DATA", default)) / name
    if not folder.is_dir():
        raise MissingDataError(
            f"{folder} is missing. Set MYOREHAB_DATA to the folder that holds {name}/."
        )
    return folder
