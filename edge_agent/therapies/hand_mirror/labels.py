"""Which gesture each moment of a recording shows."""

import re

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import CalibrationError
from edge_agent.therapies.hand_mirror.amplitude import CLOSE, OPEN, REST, STEP_S, Floats
from rehab_protocol.devices import SensorInfo
from rehab_protocol.therapies.hand_mirror import GESTURES, HandMirrorSettings

Labels = NDArray[np.int64]

UNKNOWN = -1
REACTION_S, ANTICIPATION_S = 1.0, 0.1
MYO_NUMBERS = (0, 2, 7)  # rest, wrist extension and fist in the myo-readings-dataset
EXTENSOR, FLEXOR = r"extens|(?<![a-z])(ed|edc|ext)(?![a-z])", r"flex|(?<![a-z])(fds|fdp)(?![a-z])"
QUIET_SHARE, ACTIVE_SHARE = 0.25, 0.5  # of the way from a muscle's resting to its working level


def read_labels(words: NDArray[np.str_]) -> Labels:
    labels = np.full(len(words), UNKNOWN)
    for gesture, (name, number) in enumerate(zip(GESTURES, MYO_NUMBERS, strict=True)):
        labels[np.isin(words, [name, f"{number}", f"{number}.0"])] = gesture
    return labels


def settled(labels: Labels) -> Labels:
    """Leaves out the steps in which the person may not yet, or no longer, follow the cue."""
    kept = np.full(len(labels), UNKNOWN)
    starts = np.flatnonzero(np.diff(labels, prepend=UNKNOWN - 1)).tolist()
    for start, end in zip(starts, [*starts[1:], len(labels)], strict=False):
        late = min(round(REACTION_S / STEP_S), (end - start) // 2)
        kept[start + late : max(end - round(ANTICIPATION_S / STEP_S), 0)] = labels[start]
    return kept


def named_muscles(sensor: SensorInfo, settings: HandMirrorSettings) -> tuple[int, int] | None:
    """The extensor's and the flexor's channel, where the settings or the channels' names tell."""
    if settings.extensor_channel:
        return settings.extensor_channel - 1, settings.flexor_channel - 1
    extensors, flexors = (
        [n for n, name in enumerate(sensor.channels) if re.search(pattern, name.lower())]
        for pattern in (EXTENSOR, FLEXOR)
    )
    found = len(extensors) == len(flexors) == 1 and extensors != flexors
    return (extensors[0], flexors[0]) if found else None


def labels_from_muscles(amplitudes: Floats, muscles: tuple[int, int] | None) -> Labels:
    """Open where the extensor works most, close where the flexor does, rest where neither does."""
    if muscles is None:
        raise CalibrationError(
            "Nothing tells opening from closing here. Name a column that holds rest, open and "
            "close with --label, or name the muscles with --set extensor_channel=1 "
            "--set flexor_channel=2."
        )
    pair = amplitudes[:, muscles]
    low, high = np.quantile(pair, [0.1, 0.95], axis=0)
    shares = (pair - low) / np.where(high > low, high - low, np.inf)
    strongest = shares.max(axis=1)
    working = np.where(shares[:, 0] > shares[:, 1], OPEN, CLOSE)
    return np.select(
        [strongest < QUIET_SHARE, strongest > ACTIVE_SHARE], [REST, working], default=UNKNOWN
    )
