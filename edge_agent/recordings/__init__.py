"""Readers of EMG files; calibrating and replaying from them."""

from edge_agent.recordings.formats import read_recording
from edge_agent.recordings.model import Channel, Labels, Recording, RecordingError

__all__ = ["Channel", "Labels", "Recording", "RecordingError", "read_recording"]
