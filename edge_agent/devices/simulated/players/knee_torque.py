"""Pushes and pulls with the knee. Its muscles are deliberately not the therapy's model."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, PatientProfile, Player
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.knee_torque import MUSCLES, KneeTargetsView

# What each muscle does while straightening and while bending: the other side always joins in.
EXTENDING, FLEXING = (1.0, 0.1, 0.04), (0.07, 1.0, 0.55)
FORCE_LAG_S = 0.09
SLACK_DEG_S = 450.0  # shortening this fast, a muscle gives no torque
MOUSE_SLACK = 0.15
CUED = {"extend": 1.0, "flex": -1.0}


class TorquePlayer(Player):
    """Its intent runs from -1 (bend) to 1 (straighten)."""

    muscles = MUSCLES
    rate_hz = 500.0

    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        super().__init__(profile, channels, seed)
        self._extending, self._flexing = (
            np.resize(EXTENDING, channels),
            np.resize(FLEXING, channels),
        )
        self._intent = self._urge = self._torque_nm = self._speed_deg_s = 0.0
        self._angle_deg: float | None = None

    def react(self, frame: Frame, dt_s: float) -> None:
        intent = CUED.get(frame.countdown.cue, 0.0) if frame.countdown else 0.0
        task = frame.task
        if isinstance(task, KneeTargetsView) and not (task.waiting or frame.stop):
            intent = self._steer(task, frame.angles_deg["knee"], dt_s)
        self._intent = math.copysign(self.unsteadily(abs(intent), dt_s), intent)

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        intent = self._intent
        if not controls.autopilot:
            height = controls.aim[1]
            intent = math.copysign(max(abs(height) - MOUSE_SLACK, 0) / (1 - MOUSE_SLACK), height)
        return np.asarray(abs(intent) * (self._extending if intent > 0 else self._flexing))

    def push(
        self, angle_deg: Mapping[str, float], activation: NDArray[np.float64], dt_s: float
    ) -> Mapping[str, float]:
        knee_deg, follow = angle_deg["knee"], 1 - math.exp(-dt_s / FORCE_LAG_S)
        if self._angle_deg is not None and dt_s > 0:
            self._speed_deg_s += follow * ((knee_deg - self._angle_deg) / dt_s - self._speed_deg_s)
        self._angle_deg = knee_deg
        front, back, calf = (math.tanh(1.3 * a) for a in [*activation.tolist(), 0, 0][:3])
        bending = self._speed_deg_s / SLACK_DEG_S
        extension_nm = 54 * front * (1 - ((knee_deg - 70) / 95) ** 2) * (1 + bending)
        flexion_nm = (32 * back + 7 * calf) * (1 - knee_deg / 320) * (1 - bending)
        self._torque_nm += follow * (flexion_nm - extension_nm - self._torque_nm)
        return {"knee": self._torque_nm + self.rng.gauss(0, 0.15)}

    def _steer(self, task: KneeTargetsView, knee_deg: float, dt_s: float) -> float:
        """Tries ever harder while the knee stays locked, and eases off as the target nears."""
        short_deg = knee_deg - task.target_deg
        self._urge = 0.0 if task.charge is None else self._urge + 0.4 * dt_s
        if abs(short_deg) < 0.8 * task.tolerance_deg:
            return 0.0
        effort = min(0.14 + abs(short_deg) / 80, 0.6) if task.charge is None else self._urge
        return math.copysign(effort, short_deg)


PLAYER = TorquePlayer
