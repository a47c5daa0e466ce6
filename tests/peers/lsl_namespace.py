"""Runs LSL tests where loopback is the only network, since an outlet listens on every interface."""

import os
import shutil
import socket
import struct
import subprocess
import sys

import pytest

_INSIDE = "MYOREHAB_TEST_NAMESPACE"
_NO_NAMESPACE = 77


def only_loopback():
    return [name for _, name in socket.if_nameindex()] == ["lo"]


def inside():
    return _INSIDE in os.environ and only_loopback()


def run_inside(test_file, root, **environment):
    """Runs pytest on the file in a new network namespace, or skips."""
    if sys.platform != "linux" or not shutil.which("unshare"):
        pytest.skip("LSL is tested only in a network namespace, which needs Linux and unshare")
    unshare = ["unshare", "-n" if os.geteuid() == 0 else "-rn"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode:
        pytest.skip("this user may not make the network namespace that LSL is tested in")
    environment = os.environ | environment | {_INSIDE: "1", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    environment.pop("PYTEST_ADDOPTS", None)
    command = [*unshare, sys.executable, "-m", __name__, test_file]
    result = subprocess.run(
        command, cwd=root, env=environment, capture_output=True, text=True, timeout=200
    )
    if result.returncode == _NO_NAMESPACE:
        pytest.skip("a new network namespace here has interfaces other than loopback")
    return result


if __name__ == "__main__":
    import fcntl

    if not inside():
        sys.exit(_NO_NAMESPACE)
    with socket.socket() as handle:
        fcntl.ioctl(handle, 0x8914, struct.pack("16sH22x", b"lo", 1))  # SIOCSIFFLAGS, IFF_UP
    sys.exit(pytest.main(["-q", "--noconftest", "-p", "no:cacheprovider", sys.argv[1]]))
