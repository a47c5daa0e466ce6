"""The guided calibration: rest, then efforts both ways, at several angles if torque is sensed."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from edge_agent.errors import CalibrationError
from edge_agent.therapies.base import Angles, Reading
from edge_agent.therapies.calibration import Cue, Fit, Progress
from edge_agent.therapies.knee_torque.calibration import (
    MAX_NOISE,
    STEADY_NM,
    Levels,
    Sample,
    TorqueCalibration,
    assemble,
    fit_and_score,
)
from edge_agent.therapies.knee_torque.fitting import from_body_weight
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.inputs import Envelope, Groups, RowClock
from edge_agent.therapies.knee_torque.models import ROW_HZ
from rehab_protocol.devices import JointLimits, SensorInfo
from rehab_protocol.therapies.knee_torque import KneeTorqueSettings

SETTLE_S = 1.0  # for the filters and the patient before the rest, and for the knee after a move
HOLD_S = 0.5
MOVE_DEG_S = 20.0
NOISE_DEVIATIONS = 6.0
LEAST_CONTRAST = 2.0  # of raw EMG, effort over rest
PLACES = ("front of your thigh", "back of your thigh")


class GuidedCalibrator:
    def __init__(
        self,
        settings: KneeTorqueSettings,
        knee: JointLimits,
        sensor: SensorInfo,
        groups: Groups,
        senses_torque: bool,
    ) -> None:
        self._work = partial(_calibrate, settings, sensor, groups, senses_torque)
        self._envelope, self._clock = Envelope(sensor), RowClock()
        self._rows: list[list[float]] = []
        self._row_cues: list[str] = []
        count, effort_s = settings.calibration_angles, settings.calibration_effort_s
        # The first efforts are made where the knee is, so it moves only after they have been felt.
        self._angles_deg = np.linspace(knee.max_deg, knee.min_deg, count)[1:].tolist()
        self._speed_deg_s = min(MOVE_DEG_S, knee.max_speed_deg_s)
        move_s = (knee.max_deg - knee.min_deg) / (count - 1) / self._speed_deg_s + SETTLE_S
        efforts = [Cue(name, effort_s) for name in ("extend", "before_flex", "flex")]
        again = [Cue("move", max(move_s, effort_s)), Cue("before_extend", SETTLE_S), *efforts]
        self.cues = [Cue("relax", SETTLE_S + effort_s), Cue("before_extend", SETTLE_S), *efforts]
        self.cues += again * (count - 1) if senses_torque else []
        self._cue, self._moves, self._goal_deg = "", 0, math.nan

    def add(self, cue: str, reading: Reading) -> Angles | None:
        self._envelope.process(reading.emg)
        if due := self._clock.due(reading.dt_s):
            torque_nm = reading.patient_nm[0] if reading.patient_nm else math.nan
            self._rows += [[*self._envelope.level.tolist(), reading.limb_deg[0], torque_nm]] * due
            self._row_cues += [cue] * due
        begins, self._cue = cue != self._cue, cue
        if cue != "move":
            return None
        if begins:
            self._moves, self._goal_deg = self._moves + 1, reading.angle_deg[0]
        left_deg = self._angles_deg[self._moves - 1] - self._goal_deg
        step_deg = self._speed_deg_s * reading.dt_s
        self._goal_deg += min(max(left_deg, -step_deg), step_deg)
        return (self._goal_deg,)

    def finish(self) -> Fit:
        return partial(self._work, self._rows, self._row_cues)


def _calibrate(
    settings: KneeTorqueSettings,
    sensor: SensorInfo,
    groups: Groups,
    senses_torque: bool,
    table: Sequence[Sequence[float]],
    row_cues: Sequence[str],
    progress: Progress,
) -> TorqueCalibration:
    rows, cues = np.array(table), np.array(row_cues)
    levels, groups = _levels(rows[:, :-2], cues, groups, sensor)
    if not senses_torque:
        return assemble(levels, groups, from_body_weight(settings), None)
    sample = Sample.of([rows], levels, groups)
    if len(sample.windows) < 0.8 * len(rows) or np.ptp(sample.torque_nm) < STEADY_NM:
        raise CalibrationError(
            "The exoskeleton did not feel you push. Check its straps and cables, then try again."
        )
    # Every angle takes about as long, so each is held out in turn.
    folds = np.arange(len(sample.windows)) * settings.calibration_angles // len(sample.windows)
    calibration = assemble(levels, groups, *fit_and_score(sample, folds, settings, progress))
    if calibration.below(settings.min_fit):
        raise CalibrationError(
            "Your muscle signals did not match your push well enough to move your leg. Check that "
            "the straps and electrodes are snug. Then push steadily, and let go fully in between."
        )
    return calibration


def _levels(
    envelopes: Floats, cues: NDArray[np.str_], groups: Groups, sensor: SensorInfo
) -> tuple[Levels, Groups]:
    """A muscle's maximum is its strongest half second while pulling its own way."""
    settle, hold = round(SETTLE_S * ROW_HZ), round(HOLD_S * ROW_HZ)
    resting = envelopes[cues == "relax"][settle:]
    efforts = [envelopes[cues == cue] for cue in ("extend", "flex")]
    if min(map(len, (resting, *efforts))) < hold:
        raise CalibrationError("The computer was too busy. Close other programs and try again.")
    extending, flexing = (sliding_window_view(e, hold, 0).mean(axis=2).max(axis=0) for e in efforts)
    extends = np.isin(np.arange(envelopes.shape[1]), groups[0])
    top, opposed = np.where(extends, extending, flexing), np.where(extends, flexing, extending)
    rest = resting.mean(axis=0)
    levels = Levels(rest, top, NOISE_DEVIATIONS * resting.std(axis=0))
    clear = levels.noise < MAX_NOISE * (top - rest)
    if sensor.signal == "raw":  # an envelope's resting level may be an electronic offset
        clear &= top > LEAST_CONTRAST * rest
    calm, tense = np.percentile(resting, [10, 90], axis=0)
    if all(
        opposed[list(group)].sum() > LEAST_CONTRAST * top[list(group)].sum() for group in groups[:2]
    ):
        raise CalibrationError(
            "The front and the back of your thigh seem to be swapped. Check which electrodes are "
            "where. Push your foot forward first, and pull it back after that."
        )
    kept = levels.keeping(groups, clear)
    for group, usable, place in zip(groups, kept, PLACES, strict=False):
        if not usable and any(tense[c] > 2 * calm[c] for c in group):
            raise CalibrationError(
                "Your leg was still working during the rest. Let it go loose until you are asked."
            )
        if not usable:
            raise CalibrationError(
                f"The sensor hardly felt the {place} work. Check the electrodes there. "
                "Then push and pull as hard as you can without pain."
            )
    return levels, kept
