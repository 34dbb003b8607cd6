"""The worker process: answers each list of shapes with what a function makes of them, or with what went wrong."""

from __future__ import annotations

import fcntl
import os
import pkgutil
import resource
import select
import signal
import sys
from multiprocessing.connection import Connection


def serve(connection: Connection, megabytes: int, function: str) -> None:
    _die_with_parent()
    _cap(resource.RLIMIT_CORE, 0)
    _cap(resource.RLIMIT_AS, megabytes << 20)
    while True:
        connection.send(_answer(connection.recv(), megabytes, function))


def _answer(shapes: list[str], megabytes: int, function: str) -> list[object] | str:
    try:
        return list(map(pkgutil.resolve_name(function), shapes))
    except ImportError as error:
        return f"Spot could not be loaded from the package spottl ({error})"
    except Exception as error:
        if isinstance(error, MemoryError) or "bad_alloc" in str(error):
            return f"Spot needed more than its {megabytes} MB of memory"
        return f"Spot failed ({type(error).__name__}: {error})"


def _die_with_parent() -> None:
    """Has the kernel send SIGIO, which is fatal, when the parent's end of standard input closes.

    A watching thread would never get the GIL from Spot, and PR_SET_PDEATHSIG fires when the starting *thread* ends.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO])
    fcntl.fcntl(sys.stdin, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(sys.stdin, fcntl.F_SETFL, fcntl.fcntl(sys.stdin, fcntl.F_GETFL) | os.O_ASYNC)
    if select.select([sys.stdin], [], [], 0)[0]:  # it has gone already
        sys.exit()


def _cap(kind: int, amount: int) -> None:
    _, hard = resource.getrlimit(kind)
    resource.setrlimit(kind, (amount if hard == resource.RLIM_INFINITY else min(amount, hard), hard))


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])), int(sys.argv[2]), sys.argv[3])
