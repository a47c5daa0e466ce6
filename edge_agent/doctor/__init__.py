"""`myorehab-agent doctor`: checks all that a session needs, and moves nothing."""
