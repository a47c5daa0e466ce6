"""Errors that are meant for people."""


class AgentError(Exception):
    """The message names the cause and the remedy, and is shown without a traceback."""


class CalibrationError(AgentError):
    """The signal cannot give a usable calibration."""


class DeviceError(AgentError):
    """A sensor or an actuator cannot be used."""
