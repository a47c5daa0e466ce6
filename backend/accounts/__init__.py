"""People who sign in: their passwords, tokens and roles."""
