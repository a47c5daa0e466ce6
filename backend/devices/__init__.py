"""The computers that patients have paired."""
