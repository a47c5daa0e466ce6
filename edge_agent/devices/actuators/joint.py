"""What the configuration of every real joint has in common."""

from edge_agent.devices.config import DeviceConfig
from rehab_protocol.devices import JointLimits


class JointConfig(JointLimits, DeviceConfig):  # the last base decides: a misspelt key is an error
    @property
    def limits(self) -> JointLimits:
        return JointLimits(**self.model_dump(include=set(JointLimits.model_fields)))
