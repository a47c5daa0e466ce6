"""Measurements beside a peer or baseline: `python -m benchmarks NAME [--json]`."""
