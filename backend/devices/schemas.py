from datetime import datetime
from uuid import UUID

from backend.schemas import Output


class PairingCodeView(Output):
    code: str
    expires_at: datetime


class DeviceView(Output):
    id: UUID
    name: str
    agent_version: str | None
    paired_at: datetime
    last_seen_at: datetime | None
    """When it last connected or disconnected."""
    online: bool = False


class Station(Output):
    paired: bool
    online: bool
    station_url: str | None
    """Where "Start session" leads. It opens only on the patient's own computer."""
