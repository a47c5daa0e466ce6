"""Reaches with four shoulder and elbow muscles, each of which pulls the hand its own way."""

import cmath
import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, PatientProfile, Player
from edge_agent.games import reach_arm as arm
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.base import Side
from rehab_protocol.therapies.reach_trigger import JOINTS, ReachView, direction

FULL_FORCE_N = 16.0
FORCE_LAG_S = 0.08  # from a muscle's EMG to its pull
TONE_N_M, VISCOSITY_N_S_M = 8.0, 6.0  # of the relaxed arm, about the centre
VISCOUS_LAG_S = 0.04  # or uneven ticks would look like jolts
USUAL_EFFORT = 0.55
EASING_M = 0.06  # from here on the autopilot slows down
FORWARD_WEAKNESS = 0.6  # after a stroke, straightening the elbow is the hardest


class ReachPlayer(Player):
    muscles = ("Pectoralis major", "Anterior deltoid", "Posterior deltoid", "Biceps")
    rate_hz = 1000.0

    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        super().__init__(profile, channels, seed)
        # For a right arm: inward, forward, outward and back.
        self._pulls = -np.exp(-2j * np.pi * np.arange(channels) / channels)
        self._side: Side = "right"
        self._intent = self._force_n = self._velocity_m_s = 0j
        self._toward = 1j
        self._calibrating = False
        self._hand_m: complex | None = None

    def react(self, frame: Frame, dt_s: float) -> None:
        if frame.side != self._side:
            self._side, self._pulls = frame.side, -self._pulls.conj()
        view, effort = frame.task, 0.0
        self._calibrating = frame.phase == "calibrating"
        if frame.countdown and frame.countdown.cue == "effort":
            effort = 1.0
        elif isinstance(view, ReachView) and not (frame.stop or view.waiting):
            outward = view.phase in ("wait", "move", "hold")
            gap_m = outward * view.distance_m * direction(view.target) - complex(*view.hand)
            self._toward = cmath.rect(1, cmath.phase(gap_m))
            if view.phase in ("wait", "move", "return") and not view.tense:
                effort = USUAL_EFFORT * min(abs(gap_m) / EASING_M, 1.0)
        self._intent = self.unsteadily(effort, dt_s) * self._toward

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        intent = self._intent
        if not controls.autopilot:
            aim = complex(*controls.aim)
            intent = controls.effort * (aim / abs(aim) if aim else self._toward)
        if self._calibrating:  # pushing on a handle that does not give tightens the whole arm
            return np.full(self.channels, abs(intent))
        return np.maximum((self._pulls.conj() * intent).real, 0.0)

    def push(
        self, angle_deg: Mapping[str, float], activation: NDArray[np.float64], dt_s: float
    ) -> Mapping[str, float]:
        if JOINTS[0] not in angle_deg:
            return {}
        angles = [angle_deg[joint] for joint in JOINTS]
        pull_n = complex(activation @ self._pulls) * FULL_FORCE_N * 4 / max(self.channels, 4)
        pull_n = complex(pull_n.real, min(pull_n.imag, FORWARD_WEAKNESS * pull_n.imag))
        self._force_n += (1 - math.exp(-dt_s / FORCE_LAG_S)) * (pull_n - self._force_n)
        before_m, self._hand_m = self._hand_m, arm.hand_m(angles, self._side)
        moved_m = 0j if before_m is None else self._hand_m - before_m
        self._velocity_m_s += (moved_m - self._velocity_m_s * dt_s) / (VISCOUS_LAG_S + dt_s)
        force_n = self._force_n - TONE_N_M * self._hand_m - VISCOSITY_N_S_M * self._velocity_m_s
        return dict(zip(JOINTS, arm.torques_nm(force_n, angles, self._side), strict=True))


PLAYER = ReachPlayer
