"""Proportional EMG control of the knee, played as a game (Lyu et al. 2019)."""
