"""From a sensor's channels to each muscle's activation, a hundred times a second."""

import re
from collections.abc import Sequence

import numpy as np

from edge_agent.errors import CalibrationError
from edge_agent.signals.filters import CausalFilter, highpass, lowpass
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.models import LAGS, ROW_HZ
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.knee_torque import MUSCLES, KneeTorqueSettings

Groups = tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...]]
"""The channels over each of `MUSCLES`."""

BAND_HZ, ENVELOPE_HZ = (20.0, 200.0), 3.0

_NAMES = (
    r"\bquad|\bvast|\bvas (lat|med|int)|\brect\w* ?fem|\b(qf|rf|vl|vm|vmo)\b",
    r"\bham|\bsemi ?(ten|mem)|\bbi\w* ?fem|\b(bf|st|sm)\b",
    r"gastro|\b(gas|gast|calf|mg|lg)\b",
)


def find_muscles(
    sensor: SensorInfo, settings: KneeTorqueSettings, channels: Sequence[int]
) -> Groups:
    """Of the usable `channels`. Names come first; settings never overrule one."""
    names = [re.sub(r"[\W\d_]+", " ", name.casefold()) for name in sensor.channels]
    groups = [[c for c, name in enumerate(names) if re.search(each, name)] for each in _NAMES]
    if not (groups[0] and groups[1]):
        for group, numbers in zip(groups, settings.muscle_channels(), strict=True):
            group += [] if group else [c for c in numbers if not any(c in g for g in groups)]
    quadriceps, hamstrings, calf = (tuple(c for c in channels if c in group) for group in groups)
    for muscle, found in zip(MUSCLES, (quadriceps, hamstrings), strict=False):
        if not found:
            raise CalibrationError(
                f"No working channel lies over the {muscle}. Check its electrodes. If they are "
                f"sound, the plan's {muscle} channels ({muscle}_channels) need changing."
            )
    return quadriceps, hamstrings, calf


class Envelope:
    """The paper's linear envelope of every channel. A sensor's own envelope passes unchanged."""

    def __init__(self, sensor: SensorInfo) -> None:
        rate_hz, channels = sensor.rate_hz, len(sensor.channels)
        self.level: Floats = np.zeros(channels)
        self._raw = sensor.signal == "raw"
        band = [highpass(min(BAND_HZ[0], rate_hz / 10), rate_hz)]
        band += [lowpass(BAND_HZ[1], rate_hz)] if BAND_HZ[1] < 0.45 * rate_hz else []
        self._band = CausalFilter(band, channels)
        self._smooth = CausalFilter([lowpass(ENVELOPE_HZ, rate_hz)], channels)

    def process(self, conditioned: Floats) -> Floats:
        if not len(conditioned):
            return conditioned
        if self._raw:
            conditioned = self._smooth.process(np.abs(self._band.process(conditioned)))
        self.level = conditioned[-1]
        return conditioned


class RowClock:
    """Says how many rows are due at each tick, beginning with one."""

    def __init__(self) -> None:
        self._rows: float | None = None

    def due(self, dt_s: float) -> int:
        rows = 1.25 if self._rows is None else self._rows + dt_s * ROW_HZ  # clear of tick jitter
        self._rows = rows % 1
        return min(int(rows), LAGS[-1] + 1)


def mixer(groups: Groups, channels: Sequence[int], span: Floats) -> Floats:
    """The matrix from every channel's rise above rest to the activations, using only `channels`.

    `span` is each channel's rise at full effort, so a faint one has little say in the average.
    """
    matrix = np.zeros((len(span), len(groups)))
    for muscle, group in enumerate(groups):
        if kept := [c for c in group if c in channels]:
            matrix[kept, muscle] = 1 / span[kept].sum()
    return matrix
