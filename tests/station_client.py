"""Speaks to a running agent as its station page does."""

import json
import threading
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.stack import wait_for


class StationClient:
    def __init__(self, url):
        parts = urlsplit(url)
        self.status, self.frame, self.visible = None, {}, True
        self._stack = ExitStack()
        opening = connect(f"ws://{parts.netloc}/ws", origin=f"http://{parts.netloc}")
        self.socket = self._stack.enter_context(opening)
        self.send("unlock", key=parts.fragment.removeprefix("key="))
        self._closed = threading.Event()
        for job in (self._read, self._be_present):
            threading.Thread(target=job, daemon=True).start()
        wait_for(lambda: self.status)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._closed.set()
        self._stack.close()

    def send(self, kind, **fields):
        self.socket.send(json.dumps({"type": kind, **fields}))

    def press(self, action):
        wait_for(lambda: action in self.frame.get("actions", ()))
        self.send("command", command={"type": "press", "action": action})

    def reach(self, phase):
        wait_for(lambda: self.frame.get("phase") == phase)

    def play(self):
        """Starts a session and calibrates. Returns with the bird hovering."""
        self.send("simulate", autopilot=True)
        self.send("start")
        for phase in ("ready", "playing"):
            self.press("continue")
            self.reach(phase)

    def _read(self):
        with suppress(ConnectionClosed):
            for message in map(json.loads, self.socket):
                if message["type"] == "status":
                    self.status = message
                else:
                    self.frame = message["frame"]

    def _be_present(self):
        with suppress(ConnectionClosed):
            while not self._closed.wait(0.1):
                self.send("presence", visible=self.visible)
