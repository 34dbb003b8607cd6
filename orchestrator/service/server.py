"""A whole daemon in this process: its socket, its control loop and its HTTP server."""

from __future__ import annotations

import contextlib
import gc
import logging
import os
import signal
import socket
import ssl
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import uvicorn

from orchestrator.model.scenario import Scenario
from orchestrator.registry import Registry
from orchestrator.store import StoreError

from .api import create_app
from .daemon import Daemon
from .errors import CannotServe
from .guard import is_loopback
from .settings import Settings

log = logging.getLogger(__name__)

BACKLOG = 4096
GRACE = 10.0
"""Seconds that a start waits for the database before it listens anyway, and a stop before it gives up on a thread."""


@dataclass
class Running:
    """A daemon that has been started: its URL, whether it has ended, and the first failure of its threads."""

    url: str
    daemon: Daemon
    ended: threading.Event = field(default_factory=threading.Event)  # by a signal or a failure
    failure: BaseException | None = None

    def spawn(self, name: str, work: Callable[[], None]) -> threading.Thread:
        def run() -> None:
            try:
                work()
            except BaseException as error:
                self.failure = self.failure or error
            self.ended.set()
            self.daemon.settled.set()

        thread = threading.Thread(target=run, name=name, daemon=True)
        thread.start()
        return thread


@contextlib.contextmanager
def serving(scenario: Scenario, settings: Settings, listener: socket.socket) -> Iterator[Running]:
    """Serves until the block is left, which should happen once `ended` is set. Call it on the main thread."""
    _tune_process()
    try:
        daemon = Daemon(scenario, settings, Registry())
    except StoreError as error:
        raise CannotServe(str(error)) from None
    http, running = uvicorn.Server(_http_config(daemon, settings)), Running(_url(listener, settings), daemon)
    for number in (signal.SIGTERM, signal.SIGINT):
        # On a thread, because the handler may interrupt the main thread while it holds the event's lock.
        signal.signal(number, lambda *_: threading.Thread(target=running.ended.set).start())
    threads = [running.spawn("control", daemon.run)]
    try:
        daemon.settled.wait(GRACE)  # so that the first client is not turned away by a daemon that is about to be ready
        if not running.failure:
            threads.append(running.spawn("http", lambda: http.run([listener])))
            log.info("listening", extra={"url": running.url})
            yield running
    finally:
        daemon.stop()
        threads[0].join(GRACE)
        http.should_exit = True
        for thread in threads[1:]:
            thread.join(GRACE)
    if isinstance(running.failure, StoreError):
        raise CannotServe(str(running.failure))
    if running.failure:
        raise running.failure
    log.info("stopped")


def listen(settings: Settings) -> socket.socket:
    _check_access(settings)
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family, backlog=BACKLOG)
    except (OSError, TypeError) as error:  # a TypeError is for a name that cannot be encoded
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise CannotServe(f"cannot listen on {settings.host} port {settings.port}: {cause}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it; asyncio would not set it
    return listener


def _check_access(settings: Settings) -> None:
    if not settings.token and not is_loopback(settings.host):
        raise CannotServe(f"--host {settings.host} would let anyone drive the fleet; set POSETFLEET_TOKEN first")
    if settings.read_token and not settings.token:
        raise CannotServe("POSETFLEET_READ_TOKEN needs POSETFLEET_TOKEN, without which anyone may write")
    if settings.token and settings.token == settings.read_token:
        raise CannotServe("POSETFLEET_READ_TOKEN must differ from POSETFLEET_TOKEN")
    for token in filter(None, (settings.token, settings.read_token)):
        if not (token.isascii() and token.isprintable() and token.strip()):
            raise CannotServe("a token must be printable ASCII, since it travels in an HTTP header")
    if settings.tls_key and not settings.tls_cert:
        raise CannotServe("--tls-key needs --tls-cert")


def _http_config(daemon: Daemon, settings: Settings) -> uvicorn.Config:
    config = uvicorn.Config(
        create_app(daemon),
        log_config=None,
        access_log=False,
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        backlog=BACKLOG,
        timeout_keep_alive=30,
        timeout_graceful_shutdown=2,
        ssl_certfile=settings.tls_cert,
        ssl_keyfile=settings.tls_key,
    )
    try:
        config.load()
    except OSError as error:
        cause = "they are not a PEM certificate and its key" if isinstance(error, ssl.SSLError) else error.strerror
        files = " and ".join(map(os.fspath, filter(None, (settings.tls_cert, settings.tls_key))))
        raise CannotServe(f"cannot use {files} for TLS: {cause}") from None
    return config


def _url(listener: socket.socket, settings: Settings) -> str:
    host, port = listener.getsockname()[:2]
    return f"{'https' if settings.tls_cert else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


def _tune_process() -> None:
    gc.freeze()  # or every full collection would pause the control loop to walk through the imported modules
    gc.set_threshold(10_000, 2, 50)  # each collection pauses the control loop: keep most small, and full ones rare
    # The planner keeps the interpreter busy, and the control loop waits its turn after every call to the database.
    sys.setswitchinterval(0.0002)
    if sys.platform != "win32":  # a burst of clients needs more than the usual 1,024 descriptors
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 65536) if hard > 0 else 10240), hard))
