"""The signal that the serial, BrainFlow and LSL peers send."""


def muscle(rng, effort, shape, signal="raw"):
    """Counts of a 10-bit converter."""
    noise = rng.standard_normal(shape)
    counts = 512 + (4 + 120 * effort) * noise if signal == "raw" else 40 + 700 * effort + 2 * noise
    return counts.round().clip(0, 1023).astype(int)
