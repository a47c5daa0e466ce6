"""Knee exercise driven by the torque that a muscle model reads from EMG (Peng et al. 2016)."""
