"""What every HTTP request passes first: who may ask, from where, how often and how much."""

from __future__ import annotations

import hashlib
import hmac
import ipaddress
import time
from enum import Enum, auto
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .metrics import Metrics
from .settings import Settings

BURST_SECONDS = 10
"""A client that has been quiet may spend this many seconds' worth of requests at once."""

_HEADERS = [(b"x-content-type-options", b"nosniff"), (b"cache-control", b"no-store")]


class Role(Enum):
    """What a request's token allows: everything, only reading, or nothing."""

    OPERATOR = auto()
    READER = auto()
    STRANGER = auto()


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Bucket:
    """A token bucket."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._size = self._level = max(1.0, rate * BURST_SECONDS)
        self._filled = time.monotonic()

    def take(self) -> bool:
        now = time.monotonic()
        self._level = min(self._size, self._level + (now - self._filled) * self._rate)
        self._filled = now
        if self._level < 1:
            return False
        self._level -= 1
        return True


class Guard:
    """ASGI middleware that checks each request's origin, token, rate and size, and adds security headers."""

    def __init__(self, app: ASGIApp, settings: Settings, metrics: Metrics) -> None:
        self._app, self._settings, self._metrics = app, settings, metrics
        tokens = {Role.OPERATOR: settings.token, Role.READER: settings.read_token}
        self._digests = {role: _digest(token.encode()) for role, token in tokens.items() if token}
        # One for each role, so that neither strangers nor readers can crowd out the operator.
        self._buckets = {role: Bucket(settings.max_rate) for role in Role}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        headers, api = Headers(scope=scope), scope["path"].startswith("/api")

        async def answer(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
                if api:
                    self._metrics.responses.labels(message["status"]).inc()
            await send(message)

        try:
            if not self._settings.token:
                _require_local(headers, api)
            if api:
                scope["role"] = self._admit(headers, scope["method"])
        except HTTPException as error:
            refusal = JSONResponse({"detail": error.detail}, error.status_code, error.headers)
            return await refusal(scope, receive, answer)
        return await self._app(scope, self._limited(receive), answer)

    def _admit(self, headers: Headers, method: str) -> Role:
        role = self._role(headers)
        if not self._buckets[role].take():
            raise HTTPException(429, f"more than {self._settings.max_rate:g} requests a second", {"Retry-After": "1"})
        if role is Role.STRANGER:
            detail = "a valid token is needed, as `Authorization: Bearer <token>`"
            raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
        if role is Role.READER and method not in ("GET", "HEAD"):
            raise HTTPException(403, "this token may only read")
        length = headers.get("content-length", "")
        self._require_size(int(length) if length.isdecimal() else 0)
        return role

    def _role(self, headers: Headers) -> Role:
        if not self._settings.token:
            return Role.OPERATOR
        scheme, _, token = headers.get("authorization", "").partition(" ")
        # Digests are all of one length, so the time taken does not tell the token's length either.
        given = _digest(token.strip().encode("latin-1"))
        matches = [role for role, digest in self._digests.items() if hmac.compare_digest(given, digest)]
        return matches[0] if matches and scheme.lower() == "bearer" else Role.STRANGER

    def _limited(self, receive: Receive) -> Receive:
        """A chunked body does not announce its size."""
        size = 0

        async def counted() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            self._require_size(size)
            return message

        return counted

    def _require_size(self, size: int) -> None:
        if size > self._settings.max_body:
            raise HTTPException(413, f"the body is larger than {self._settings.max_body} bytes")


def _digest(token: bytes) -> bytes:
    return hashlib.sha256(token).digest()


def _require_local(headers: Headers, api: bool) -> None:
    """Without a token, any page in the operator's browser could otherwise reach the daemon."""
    host = headers.get("host", "localhost")
    if not is_loopback(_hostname(host)):  # another name that resolves to this machine: DNS rebinding
        raise HTTPException(403, "without POSETFLEET_TOKEN the daemon answers only as localhost or a loopback address")
    origin = headers.get("origin")
    foreign = origin is not None and origin.partition("://")[2].lower() != host.lower()
    if api and (foreign or headers.get("sec-fetch-site", "none") not in ("none", "same-origin")):
        raise HTTPException(403, "without POSETFLEET_TOKEN the daemon does not answer pages of another origin")


def _hostname(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""
