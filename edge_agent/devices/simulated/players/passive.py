"""Lets the limb be moved. Effort at the page makes it resist."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, Player
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.base import FINGERS
from rehab_protocol.therapies.passive import CycleView

FULL_NM = {"knee": 40.0} | dict.fromkeys(FINGERS, 1.0)
TONE = 0.04  # of full effort, in the weakest patient


class LoosePlayer(Player):
    _against = 0.0

    def react(self, frame: Frame, dt_s: float) -> None:
        if not isinstance(frame.task, CycleView):
            self._against = 0.0
        elif frame.task.motion != "holding":
            self._against = -1.0 if frame.task.motion == "flexing" else 1.0

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        return np.full(self.channels, 0.0 if controls.autopilot else controls.effort)

    def push(
        self, angle_deg: Mapping[str, float], activation: NDArray[np.float64], dt_s: float
    ) -> Mapping[str, float]:
        share = self._against * (float(activation[0]) + TONE * (1 - self.profile.strength))
        return {joint: share * full_nm for joint, full_nm in FULL_NM.items()}


PLAYER = LoosePlayer
