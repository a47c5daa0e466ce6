"""Real and synthetic EMG, and the score that level estimators are judged by."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from benchmarks.data import data_folder
from edge_agent.recordings import read_recording
from edge_agent.signals.conditioning import Conditioner
from edge_agent.signals.envelope import make_estimator
from rehab_protocol.devices import SensorInfo, SignalKind

Array = NDArray[np.float64]
Method = Literal["kalman", "butterworth", "default"]

QUADRICEPS, HAMSTRINGS = [0, 2], [1, 3]
FIST, WRIST_EXTENSION = "7.txt", "2.txt"


@dataclass(frozen=True)
class Emg:
    samples: Array
    rate_hz: float
    person: str = ""
    kind: SignalKind = "raw"

    @property
    def info(self) -> SensorInfo:
        channels = tuple(f"EMG {number + 1}" for number in range(self.samples.shape[1]))
        return SensorInfo(
            name="EMG", source="replayed", channels=channels, rate_hz=self.rate_hz, signal=self.kind
        )

    def conditioned(self) -> Array:
        return Conditioner(self.info).process(self.samples)

    def rectified(self) -> Array:
        return np.asarray(np.abs(self.samples - self.samples.mean(axis=0)).mean(axis=1))

    def truth(self) -> Array:
        return smooth(self.rectified(), self.rate_hz)

    def level(self, method: Method) -> Array:
        if method == "butterworth":
            sections = signal.butter(2, 3, fs=self.rate_hz, output="sos")
            return np.asarray(signal.sosfilt(sections, np.abs(self.conditioned()).mean(axis=1)))
        return make_estimator(method, self.info).process(self.conditioned())


def _read(path: Path, columns: Iterable[int], person: str, rate_hz: float | None = None) -> Emg:
    channels = read_recording(path, rate_hz=rate_hz).channels
    chosen = [channels[column].values for column in columns]
    length = min(len(values) for values in chosen)
    samples = np.column_stack([values[:length] for values in chosen])
    return Emg(samples[np.isfinite(samples).all(axis=1)], channels[0].rate_hz, person)


def knee(columns: list[int]) -> list[Emg]:
    paths = sorted(data_folder("knee-seated").glob("*.txt"))
    return [_read(path, columns, path.stem) for path in paths]


def forearm(file_name: str) -> list[Emg]:
    """A folder is named person-sitting."""
    paths = sorted(data_folder("forearm-myo").glob(f"*/{file_name}"))
    return [_read(path, range(8), path.parent.name.split("-")[0], 200) for path in paths]


def elbow() -> list[Emg]:
    return [_read(path, [0], "elbow") for path in sorted(data_folder("elbow").glob("emg/*.csv"))]


def scored_sets() -> dict[str, list[Emg]]:
    return {"knee-seated": knee(QUADRICEPS), "forearm-myo": forearm(FIST)}


def synthetic(amplitude: Array, rate_hz: float, channels: int, rng: np.random.Generator) -> Emg:
    """Noise in the band of surface EMG whose mean rectified value is `amplitude`."""
    noise = rng.standard_normal((len(amplitude), channels))
    if rate_hz > 400:  # slower sensors fold the band over, which whitens it
        band = signal.butter(2, (25, 160), "bandpass", fs=rate_hz, output="sos")
        noise = signal.sosfilt(band, noise, axis=0)
    return Emg(noise / np.abs(noise).mean() * amplitude[:, None], rate_hz)


def smooth(values: Array, rate_hz: float) -> Array:
    return np.asarray(signal.sosfiltfilt(signal.butter(2, 1.5, fs=rate_hz, output="sos"), values))


def span(truth: Array) -> float:
    return float(np.ptp(np.percentile(truth, (2, 98))))


def score(level: Array, truth: Array, rate_hz: float) -> tuple[float, float]:
    """Error and path, after fitting the level's gain and offset to the truth."""
    fitted = np.polyval(np.polyfit(level, truth, 1), level)
    error = np.sqrt(np.mean((fitted - truth) ** 2)) / span(truth)
    travel = np.abs(np.diff(np.array([fitted, truth])[:, :: round(rate_hz / 50)])).sum(axis=1)
    return float(error), float(travel[0] / travel[1])


def median_over_people(recordings: list[Emg], figures: Sequence[Sequence[float]]) -> list[float]:
    """A person with several recordings counts once, with their mean."""
    people = np.array([emg.person for emg in recordings])
    means = [np.array(figures)[people == person].mean(axis=0) for person in np.unique(people)]
    return [float(median) for median in np.median(means, axis=0)]
