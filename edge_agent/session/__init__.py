"""Phases, metrics and the pure step that joins signals, therapy and safety."""
