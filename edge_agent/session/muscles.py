"""From samples to conditioned signals, the channels to use, and whether they may drive a limb."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.safety import spasm
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.quality import QualityMonitor
from edge_agent.therapies.calibration import Calibration
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.base import EmgSettings

DOUBT_S = 0.4  # for the estimate to forget an artefact
LEAST_EFFORT_SHARE = 0.2  # with less of the effort on the channels left, noise would be magnified


class Muscles:
    def __init__(self, sensor: SensorInfo) -> None:
        self.quality = QualityMonitor(sensor)
        self.conditioned: NDArray[np.float64] = np.empty((0, len(sensor.channels)))
        self.calibration: Calibration | None = None
        self.guard: spasm.SpasmGuard | None = None
        self.used: tuple[int, ...] = ()
        self.signal_fault: str | None = None
        self._sensor = sensor
        self._conditioner = Conditioner(sensor)
        self._doubt_s = self._unguarded_s = 0.0
        self._unguarded: list[NDArray[np.float64]] = []

    @property
    def fault(self) -> str | None:
        return self.signal_fault or (self.guard.reason if self.guard else None)

    @property
    def doubtful(self) -> bool:
        """The signal may be failing. It is too early to stop, but the limb should wait."""
        return self._doubt_s > 0

    @property
    def channels(self) -> tuple[int, ...]:
        """What to estimate from. Estimates go on through a fault, from every channel."""
        return self.calibration.channels if self.calibration and self.signal_fault else self.used

    def forget(self) -> None:
        self.calibration = self.guard = self.signal_fault = None
        self.used = ()
        self.quality.expect((), (), ())

    def calibrate(self, calibration: Calibration, settings: EmgSettings) -> None:
        self.calibration = calibration
        self.guard = spasm.SpasmGuard(settings, self._sensor.rate_hz)
        self.quality.expect(calibration.channels, calibration.channel_max, calibration.channel_hum)
        self._choose_channels(calibration)

    def update(self, samples: NDArray[np.float32], dt_s: float) -> None:
        trusted = self.quality.trusted
        self.conditioned = self._conditioner.process(samples)
        self.quality.update(samples, self.conditioned, dt_s)
        if self.calibration is None or self.guard is None:
            return
        if self.quality.trusted != trusted:
            self._choose_channels(self.calibration)
        doubted = not self.quality.doubtful.isdisjoint(self.used)
        self._doubt_s = DOUBT_S if doubted else self._doubt_s - dt_s
        self._unguarded.append(self.conditioned)
        self._unguarded_s += dt_s
        if self._unguarded_s >= spasm.CHECK_EVERY_S:
            self.guard.update(self._activity(self.calibration, self.guard.settings))
            self._unguarded, self._unguarded_s = [], 0.0

    def _activity(self, calibration: Calibration, settings: EmgSettings) -> NDArray[np.float64]:
        rectified = np.abs(np.concatenate(self._unguarded))
        activity = np.zeros((len(rectified), 2))
        if not self.signal_fault:
            rest, top = calibration.amplitudes(self.used)
            antagonists = [c for c in settings.antagonists() if c in self.quality.trusted]
            for column, channels in enumerate((self.used, antagonists)):
                if channels:
                    activity[:, column] = (rectified[:, channels].mean(axis=1) - rest) / (
                        top - rest
                    )
        return activity

    def _choose_channels(self, calibration: Calibration) -> None:
        self.used = tuple(c for c in calibration.channels if c in self.quality.trusted)
        self.signal_fault = None
        if 2 * len(self.used) < len(calibration.channels):
            self.signal_fault = f"signal_{self.quality.last_fault}"
            return
        rest, top = calibration.amplitudes(self.used)
        whole_rest, whole_top = calibration.amplitudes(calibration.channels)
        if top - rest < LEAST_EFFORT_SHARE * (whole_top - whole_rest):
            self.signal_fault = "signal_weak"
