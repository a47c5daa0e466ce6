"""Writes an agent's devices.toml from the tables that the peers give."""

import json


def write_devices(folder, **keys):
    lines = (f"{key} = {_toml(value)}\n" for key, value in {"format": 1, **keys}.items())
    folder.mkdir(exist_ok=True)
    (folder / "devices.toml").write_text("".join(lines))


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value)
