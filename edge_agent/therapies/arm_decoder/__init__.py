"""Continuous decoding of several joints from EMG, as a pose game (Liu et al. 2017)."""
