"""Made-up recordings."""

import numpy as np

EFFORTS_S = ((2, 4), (6, 8))


def muscle(seconds=10, rate_hz=500, seed=0, gain=20):
    """Two channels of raw EMG, with an effort in each span of EFFORTS_S."""
    time_s = np.arange(round(seconds * rate_hz)) / rate_hz
    working = sum((start <= time_s) & (time_s < end) for start, end in EFFORTS_S)
    noise = np.random.default_rng(seed).normal(0, 0.01, (len(time_s), 2))
    return np.column_stack([time_s, noise * (1 + gain * working[:, None])])


def save(path, rows, header="time_s,RF (mV),VM (mV)", labels=None):
    lines = [header, *(",".join(f"{value:.6f}" for value in row) for row in rows.tolist())]
    if labels is not None:
        lines = [f"{line},{label}" for line, label in zip(lines, ["label", *labels], strict=True)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
