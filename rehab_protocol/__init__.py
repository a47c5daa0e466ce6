"""What the agent and the server agree on: prescriptions, messages and the record. No I/O."""
