import numpy as np

from rehab_protocol.devices import SensorInfo

RATES_HZ = [50, 100, 120, 200, 250, 1259.259, 4000]


def sensor(rate_hz=200, channels=2, **details):
    names = tuple(f"EMG {number}" for number in range(channels))
    return SensorInfo(name="Test", source="simulated", channels=names, rate_hz=rate_hz, **details)


def noise(samples, channels=2):
    return np.random.default_rng(0).standard_normal((samples, channels))


def in_chunks(process, samples):
    """Feeds chunks of 0 to 40 samples."""
    cuts = np.cumsum(np.random.default_rng(1).integers(0, 41, len(samples) // 25))
    return np.concatenate([process(chunk) for chunk in np.split(samples, [0, *cuts])])
