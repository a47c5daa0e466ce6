"""One package for each therapy: its calibration, its controller and its task."""

import importlib
from typing import Any

from edge_agent.therapies.base import Therapy
from rehab_protocol.therapies import find_therapy


def implementation(name: str) -> type[Therapy[Any]]:
    """The class `THERAPY` in the therapy's own package, such as `knee_game/therapy.py`."""
    module = importlib.import_module(f"{__name__}.{find_therapy(name).module}.therapy")
    therapy: type[Therapy[Any]] = module.THERAPY
    return therapy
