"""What tests need of the machine: its programs and a free port."""

import os
import shutil
import socket
from importlib.util import find_spec

import pytest


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def required(found, what):
    """Without it the test is skipped or, if CI is set, fails."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return found


def program(name, package):
    return required(shutil.which(name) or shutil.which(name, path="/usr/sbin"), f"the Debian package {package}")


def require_spot():
    required(find_spec("spot"), "Spot (spottl), which has no wheel for this platform")
