"""Drivers for real EMG sensors. Each imports its library only when it is used."""
