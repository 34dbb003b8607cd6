import os
import subprocess
import time
from contextlib import contextmanager

from iotcore.broker import port_in_use

from tests.machine import free_port, program


@contextmanager
def mosquitto(folder, *lines):
    """Gives its port."""
    port, configuration = free_port(), folder / "mosquitto.conf"
    # Started as root, it would otherwise become a user who cannot read the test's files.
    user = ["user root"] if os.geteuid() == 0 else []
    lines = [*user, "set_tcp_nodelay true", f"listener {port} 127.0.0.1", *(lines or ["allow_anonymous true"])]
    configuration.write_text("\n".join(lines) + "\n")
    command = [program("mosquitto", "mosquitto"), "-c", configuration]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            while not port_in_use(port):
                assert process.poll() is None, "mosquitto did not start"
                time.sleep(0.02)
            yield port
        finally:
            process.kill()
