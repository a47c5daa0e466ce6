"""What only the control process can notice: a silent host, and a computer that has slept."""

from rehab_protocol.commands import Command, Halt, Surroundings

HOST_SILENCE_S = 1.0
SLEEP_S = 1.0


class Lookout:
    """Its findings go to the step as commands, so that the record replays them."""

    def __init__(self, wall_s: float) -> None:
        self._wall_ahead_s = wall_s
        self._heard, self._heard_s = Surroundings(page_seen=False), 0.0
        self._told: Surroundings | None = None

    def heard(self, surroundings: Surroundings, now_s: float) -> None:
        self._heard, self._heard_s = surroundings, now_s

    def commands(self, now_s: float, wall_s: float) -> list[Command]:
        """`now_s` is the loop's own clock, from 0; `wall_s` is the time of day."""
        commands: list[Command] = []
        # On Linux and macOS the loop's clock stands still during sleep, and the wall clock leaps.
        if wall_s - now_s - self._wall_ahead_s > SLEEP_S:
            commands.append(Halt(reason="computer_slept"))
        self._wall_ahead_s = wall_s - now_s
        if self._heard.host_alive and now_s - self._heard_s > HOST_SILENCE_S:
            self._heard = self._heard.model_copy(update={"host_alive": False})
        if self._heard is not self._told:
            if self._heard != self._told:
                commands.append(self._heard)
            self._told = self._heard
        return commands
