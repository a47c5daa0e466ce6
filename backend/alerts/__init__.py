"""What needs a therapist's attention, and who has seen it."""
