"""Slow cycles through a range, with no muscle signal."""
