"""The stored record of training."""
