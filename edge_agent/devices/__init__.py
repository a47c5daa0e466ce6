"""Sensors and actuators, real and simulated."""
