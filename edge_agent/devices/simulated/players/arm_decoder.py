"""Moves the arm with a pair of muscles for each joint, as in Liu et al. 2017."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edge_agent.devices.simulated.players import Controls, PatientProfile, Player
from edge_agent.safety.motion import clamp
from edge_agent.therapies.arm_decoder.guided import varied_share
from rehab_protocol.frames import Frame
from rehab_protocol.therapies.arm_decoder import JOINTS, RANGES_DEG, PoseView

LOW_DEG, HIGH_DEG = np.array(list(RANGES_DEG.values()), float).T
TONE, HOLDING, MOVING_S = 0.02, 0.5, 0.08  # effort: always; at the range's end; for its speed
CROSSTALK = 0.04
STIFFNESS_NM_PER_DEG = (0.25, 0.16, 0.055)
MOST_ERROR_DEG = 25.0  # held back further than this, they push no harder
REACH_S = 0.35
CORRECTION_PER_S, MOST_CORRECTION_DEG = 0.6, 15.0
# The arm as the page draws it, in the pointer's units, for a right arm.
SHOULDER, UPPER_ARM, FOREARM = (0.0, -0.62), 0.56, 0.52
KEY_PER_S = 0.5


class ArmPlayer(Player):
    """In the recording it moves by itself. In the game, the pointer or the keys place the wrist."""

    muscles = (
        "Anterior deltoid", "Posterior deltoid", "Biceps", "Triceps",
        "Wrist flexor", "Wrist extensor",
    )  # fmt: skip
    rate_hz = 1000.0

    def __init__(self, profile: PatientProfile, channels: int, seed: int) -> None:
        super().__init__(profile, channels, seed)
        self._pickup = np.full((channels, len(self.muscles)), CROSSTALK)
        self._pickup[np.arange(channels), np.arange(channels) % len(self.muscles)] = 1.0
        self._intent_deg = (LOW_DEG + HIGH_DEG) / 2
        self._wish_deg = self._intent_deg.copy()
        self._correction_deg = np.zeros(len(JOINTS))
        self._moved_s = self.rng.uniform(0, 100)
        self._vigour, self._mirror = 1.0, 1.0
        self._pushing = self._playing = False
        self._pose: dict[str, float] = {}
        self._aimed_s = 0.0

    def react(self, frame: Frame, dt_s: float) -> None:
        cue = frame.countdown.cue if frame.countdown else None
        game = frame.task if isinstance(frame.task, PoseView) and not frame.stop else None
        self._playing, self._pushing = game is not None, game is not None or cue == "move"
        self._vigour = 2 * self.unsteadily(0.5, dt_s)
        self._mirror = -1.0 if frame.side == "left" else 1.0
        self._moved_s += dt_s
        pose = game.pose_deg if game else {}
        self._aimed_s, self._pose = self._aimed_s + dt_s if pose == self._pose else 0.0, pose
        for each in frame.limits:
            index = JOINTS.index(each.joint)
            seen_deg = frame.angles_deg.get(each.joint, self._intent_deg[index])
            if cue == "move":
                share = varied_share(self._moved_s, index)
                self._wish_deg[index] = each.min_deg + share * (each.max_deg - each.min_deg)
            elif each.joint in pose:
                if self._aimed_s > 1.5:  # the arm has had time to get there
                    short_deg = pose[each.joint] - seen_deg
                    learnt_deg = self._correction_deg[index] + CORRECTION_PER_S * short_deg * dt_s
                    most_deg = MOST_CORRECTION_DEG
                    self._correction_deg[index] = clamp(learnt_deg, -most_deg, most_deg)
                else:
                    self._correction_deg[index] *= 1 - dt_s
                self._wish_deg[index] = pose[each.joint] + self._correction_deg[index]
            else:
                self._wish_deg[index] = seen_deg

    def efforts(self, controls: Controls, dt_s: float) -> NDArray[np.float64]:
        wish_deg, reach_s = self._wish_deg, REACH_S if self._pushing else REACH_S / 4
        if self._playing and not controls.autopilot:
            wish_deg = np.array([*self._steered_deg(*controls.aim), wish_deg[2]])
        speed_deg_s = (wish_deg.clip(LOW_DEG, HIGH_DEG) - self._intent_deg) / reach_s
        self._intent_deg = self._intent_deg + speed_deg_s * min(dt_s, reach_s)
        flexed = (self._intent_deg + MOVING_S * speed_deg_s - LOW_DEG) / (HIGH_DEG - LOW_DEG)
        pairs = np.array([flexed, 1 - flexed]).T.ravel().clip(0, 1)
        efforts: NDArray[np.float64] = self._pickup @ (TONE + HOLDING * self._vigour * pairs**2)
        return efforts

    def push(
        self, angle_deg: Mapping[str, float], activation: NDArray[np.float64], dt_s: float
    ) -> Mapping[str, float]:
        joints = zip(JOINTS, self._intent_deg.tolist(), STIFFNESS_NM_PER_DEG, strict=True)
        return {
            joint: stiffness * clamp(intent - angle_deg[joint], -MOST_ERROR_DEG, MOST_ERROR_DEG)
            for joint, intent, stiffness in joints
            if self._pushing
        }

    def _steered_deg(self, x: float, y: float) -> tuple[float, float]:
        """The shoulder and elbow that put the wrist under the pointer."""
        x *= self._mirror
        if x == round(x) and y == round(y):  # keys, which nudge it from where it is
            shoulder, elbow = np.radians(self._intent_deg[:2])
            x, y = x * KEY_PER_S * REACH_S, y * KEY_PER_S * REACH_S
            x += UPPER_ARM * math.cos(shoulder) + FOREARM * math.cos(shoulder + elbow)
            y += UPPER_ARM * math.sin(shoulder) + FOREARM * math.sin(shoulder + elbow)
        else:
            x, y = x - SHOULDER[0], max(y - SHOULDER[1], 0.0)
        cosine = (x * x + y * y - UPPER_ARM**2 - FOREARM**2) / (2 * UPPER_ARM * FOREARM)
        elbow = math.acos(clamp(cosine, -1, 1))
        turned = math.atan2(FOREARM * math.sin(elbow), UPPER_ARM + FOREARM * math.cos(elbow))
        return math.degrees(math.atan2(y, x) - turned), math.degrees(elbow)


PLAYER = ArmPlayer
