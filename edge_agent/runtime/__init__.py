"""The control process, the host process, the journal, the uplink and the station server."""
