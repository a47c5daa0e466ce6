import numpy as np
from scipy import signal

from edge_agent.signals.filters import CausalFilter, highpass, notch
from tests.edge_agent.signals.streams import in_chunks, noise


def test_a_cascade_in_chunks_matches_scipy():
    samples = noise(2000, 3)
    sections = [
        *signal.butter(2, 10, "highpass", fs=4000, output="sos"),
        np.concatenate(signal.iirnotch(50, 25, fs=4000)),
    ]
    ours = CausalFilter([highpass(10, 4000), notch(50, 2, 4000)], 3)
    expected = signal.sosfilt(sections, samples, axis=0)
    np.testing.assert_allclose(in_chunks(ours.process, samples), expected, atol=1e-9)
