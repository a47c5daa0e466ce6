"""Loads Lab Streaming Layer so that it looks no further than it was told to."""

from typing import Any

from edge_agent.devices.config import require
from edge_agent.errors import DeviceError
from rehab_protocol.devices import MIN_RATE_HZ

# Given as text, since liblsl falls back to the whole network if it cannot read a file.
THIS_COMPUTER = """\
[multicast]
ResolveScope = machine
MachineAddresses = {127.0.0.1}
ListenAddress = 127.0.0.1
[ports]
IPv6 = disable
[lab]
KnownPeers = {127.0.0.1}
[log]
level = -3
"""

_scope: str | None = None


def load_lsl(scope: str) -> Any:
    """liblsl reads its settings once, so the first scope holds for the whole process."""
    global _scope
    lsl = require("pylsl", "lsl")
    if _scope is None and scope == "computer":
        try:
            lsl.set_config_content(THIS_COMPUTER)
        except (AttributeError, NotImplementedError) as error:
            raise DeviceError(
                "This Lab Streaming Layer library is too old to be kept to this computer. "
                "Update it: pip install --upgrade pylsl"
            ) from error
    _scope = _scope or scope
    if scope != _scope:
        raise DeviceError(
            f'Lab Streaming Layer already runs with the scope "{_scope}". '
            "Restart MyoRehab to change it."
        )
    return lsl


def refusal(stream: Any) -> str | None:
    """Why a stream cannot be EMG."""
    if stream.channel_format() == require("pylsl", "lsl").cf_string or not stream.channel_count():
        return "carries text, not numbers"
    if not stream.nominal_srate():
        return "has no regular sample rate"
    if stream.nominal_srate() < MIN_RATE_HZ:
        return f"has {stream.nominal_srate():g} samples a second, fewer than {MIN_RATE_HZ}"
    return None
