"""One package for each therapy: its calibration, its controller and its task."""

from typing import Any

from edge_agent.therapies.base import Therapy
from edge_agent.therapies.knee_game.therapy import KneeGame

IMPLEMENTATIONS: dict[str, type[Therapy[Any]]] = {"knee-game": KneeGame}
