"""The guided recording: the device follows the patient or, where it cannot feel them, leads."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from edge_agent.errors import CalibrationError
from edge_agent.safety.motion import clamp
from edge_agent.therapies.arm_decoder.envelopes import ROW_HZ, Envelopes
from edge_agent.therapies.arm_decoder.fitting import SHORTEST_S, Movement, calibrate
from edge_agent.therapies.arm_decoder.model import ArmCalibration
from edge_agent.therapies.base import Angles, Reading, Therapy
from edge_agent.therapies.calibration import Cue, Fit, Progress
from rehab_protocol.devices import JointLimits
from rehab_protocol.therapies.arm_decoder import ArmDecoderSettings

READY_S = 3.0
LEAST_RANGE_SHARE = 0.2  # of the prescribed range
EASE_DEG_S_PER_NM = {"shoulder": 20.0, "elbow": 30.0, "wrist": 90.0}
DEAD_DEG_S = 3.0  # a torque sensor's offset must not make the arm creep
INERTIA_S = 0.1
LEASH_DEG = 8.0  # how far the goal may run ahead of a target that the gate holds back
PERIODS_S = ((9.7, 4.3), (7.1, 3.7), (5.9, 11.3))  # two for each joint, which never fall in step
WAVE_SHARES = (0.33, 0.15)  # of the range
JOIN_S = 3.0
COPY_ROWS = 5  # whoever copies a movement trails it by about a quarter of a second


def varied_share(time_s: float, joint: int) -> float:
    """A slow movement through most of the range, from 0 to 1, unlike that of any other joint."""
    waves = zip(WAVE_SHARES, PERIODS_S[joint], strict=True)
    return 0.5 + sum(share * math.sin(2 * math.pi * time_s / period_s) for share, period_s in waves)


class Follower:
    """Admittance: each joint moves at a speed in proportion to the patient's torque."""

    def __init__(self, start_deg: Angles) -> None:
        self._goal_deg, self._speed_deg_s = list(start_deg), [0.0] * len(start_deg)

    def step(self, reading: Reading, limits: Sequence[JointLimits]) -> Angles:
        dt_s = reading.dt_s
        for index, joint in enumerate(limits):
            pushed = reading.patient_nm[index] if reading.patient_nm and reading.driven else 0.0
            wanted = pushed * EASE_DEG_S_PER_NM[joint.joint]
            wanted -= clamp(wanted, -DEAD_DEG_S, DEAD_DEG_S)
            wanted = clamp(wanted, -joint.max_speed_deg_s, joint.max_speed_deg_s)
            self._speed_deg_s[index] += (wanted - self._speed_deg_s[index]) * min(
                dt_s / INERTIA_S, 1
            )
            goal_deg = self._goal_deg[index] + self._speed_deg_s[index] * dt_s
            goal_deg, target_deg = (
                clamp(goal_deg, joint.min_deg, joint.max_deg),
                reading.target_deg[index],
            )
            self._goal_deg[index] = clamp(goal_deg, target_deg - LEASH_DEG, target_deg + LEASH_DEG)
        return tuple(self._goal_deg)


class Leader:
    """Eases from where the arm lies into a varied movement for the patient to copy."""

    def __init__(self, start_deg: Angles) -> None:
        self._start_deg, self._time_s = start_deg, 0.0

    def step(self, reading: Reading, limits: Sequence[JointLimits]) -> Angles:
        fastest_deg_s = max(each.max_deg - each.min_deg for each in limits) * 0.6
        self._time_s += reading.dt_s * min(limits[0].max_speed_deg_s / fastest_deg_s, 1.0)
        joined = (1 - math.cos(math.pi * min(self._time_s / JOIN_S, 1.0))) / 2
        goals = (
            each.min_deg + varied_share(self._time_s, index) * (each.max_deg - each.min_deg)
            for index, each in enumerate(limits)
        )
        return tuple(a + joined * (b - a) for a, b in zip(self._start_deg, goals, strict=True))


class GuidedRecording:
    def __init__(self, therapy: Therapy[ArmDecoderSettings], channels: tuple[int, ...]) -> None:
        self._therapy, self._channels, settings = therapy, channels, therapy.settings
        self._names = tuple(each.joint for each in therapy.limits)
        self._felt = set(self._names) <= set(therapy.actuator.senses_patient)
        cue = "move" if self._felt else "copy"
        self.cues = (Cue(f"before_{cue}", READY_S), Cue(cue, settings.recording_s))
        self._guide: Follower | Leader | None = None
        self._envelopes = Envelopes(settings.decoder, therapy.sensor, channels)
        # One array from the start, since thousands of small ones would be slow to hand over.
        room = (settings.recording_s + 2) * ROW_HZ
        self._table = np.empty((room, self._envelopes.width + len(self._names)))
        self._rows = 0

    def add(self, cue: str, reading: Reading) -> Angles | None:
        rows = self._envelopes.process(reading.emg)
        if cue == self.cues[0].name or math.isnan(sum(reading.target_deg)):
            return None
        for row in rows[: len(self._table) - self._rows]:
            self._table[self._rows] = (*row, *reading.angle_deg)
            self._rows += 1
        self._guide = self._guide or (Follower if self._felt else Leader)(reading.angle_deg)
        return self._guide.step(reading, self._therapy.limits)

    def finish(self) -> Fit:
        therapy, settings = self._therapy, self._therapy.settings
        if self._rows < SHORTEST_S * ROW_HZ:
            raise CalibrationError("The sensor sent too little. Check that it is on and charged.")
        envelopes, angles = np.hsplit(self._table[: self._rows], [self._envelopes.width])
        # The second half, because the device may first have brought the arm into its range.
        for joint, moved_deg in zip(
            therapy.limits, np.ptp(angles[self._rows // 2 :], axis=0), strict=True
        ):
            if moved_deg < LEAST_RANGE_SHARE * (joint.max_deg - joint.min_deg):
                raise CalibrationError(
                    f"Your {joint.joint} hardly moved. Try again, and keep it moving both ways "
                    "until the time is up, as far as is comfortable."
                )
        if not self._felt:
            envelopes, angles = envelopes[COPY_ROWS:], angles[:-COPY_ROWS]
        movement = Movement(
            settings.decoder, therapy.sensor, self._channels, self._names, envelopes, angles
        )
        return partial(_fit, movement, settings.prediction_ms * ROW_HZ // 1000, settings.min_vaf)


def _fit(movement: Movement, ahead_rows: int, min_vaf: float, progress: Progress) -> ArmCalibration:
    calibration = calibrate(movement, ahead_rows, True, progress)
    score, joint = calibration.worst()
    if score < min_vaf:
        raise CalibrationError(
            f"The computer could not yet read your {joint} well enough ({max(score, 0):.0%}, and "
            f"your plan asks for {min_vaf:.0%}). Check that each electrode sits firmly on its "
            "muscle. Then try again with large, smooth movements of your own."
        )
    return calibration
