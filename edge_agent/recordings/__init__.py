"""Readers of EMG files; calibrating and replaying from them."""
