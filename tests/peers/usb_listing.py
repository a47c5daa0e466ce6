"""Makes pseudo-terminals look like USB serial ports to the processes that a test starts."""

SITE = """
from serial.tools import list_ports, list_ports_common

def comports():
    ports = [list_ports_common.ListPortInfo(name, True) for name in {names!r}]
    for port in ports:
        port.vid, port.pid, port.product = 0x2341, 0x43, "Uno"
    return ports

list_ports.comports = comports
"""


def list_as_usb(monkeypatch, folder, *names):
    (folder / "sitecustomize.py").write_text(SITE.format(names=names))
    monkeypatch.setenv("PYTHONPATH", str(folder))
