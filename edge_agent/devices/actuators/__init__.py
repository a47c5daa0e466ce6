"""Drivers for real exoskeletons. Each imports its library only when it is used."""
