"""The `myorehab` command: the server's own commands, and the demo that joins server and agent."""
