"""Causal filters, envelopes and signal quality."""
