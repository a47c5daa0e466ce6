"""Therapies, and the versions of each plan."""
