"""An MQTT client with the broker's address, credentials and TLS, not yet connected."""

from __future__ import annotations

import os
import secrets
import socket
import ssl
from typing import Any
from urllib.parse import unquote, urlsplit

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode

from .settings import NAME, Settings, Tls

PASSWORD_VARIABLE = "POSETFLEET_MQTT_PASSWORD"
_KEEPALIVE = 15


class _BulkReader(Client):
    """Takes all that has arrived in one read.

    Paho makes five system calls for a message, and after each its thread waits for the interpreter. While the planner
    is busy that would hold it to some 200 messages a second.
    """

    _unread = b""
    _position = 0

    def reconnect(self) -> MQTTErrorCode:
        self._unread, self._position = b"", 0
        return super().reconnect()

    def loop_read(self, max_packets: int = 1) -> MQTTErrorCode:
        while not (code := super().loop_read(max_packets)) and self._position < len(self._unread):
            pass
        return code

    def _sock_recv(self, bufsize: int) -> bytes:
        if self._position >= len(self._unread):
            self._unread, self._position = super()._sock_recv(1 << 16), 0
        data = self._unread[self._position : self._position + bufsize]
        self._position += len(data)
        return data


def client_for(settings: Settings) -> Client:
    url = urlsplit(settings.broker)
    # A clean session: an order that a broker kept for later could reach a vehicle long after it was given up.
    client = _BulkReader(
        CallbackAPIVersion.VERSION2, client_id=f"posetfleet-{secrets.token_hex(6)}", clean_session=True
    )
    if username := settings.username or unquote(url.username or ""):
        client.username_pw_set(username, unquote(url.password) if url.password else os.environ.get(PASSWORD_VARIABLE))
    if url.scheme == "mqtts":
        client.tls_set_context(_tls_context(settings.tls or Tls()))
    client.on_socket_open = _send_at_once
    client.connect_async(url.hostname or "", url.port or (8883 if url.scheme == "mqtts" else 1883), _KEEPALIVE)
    return client


def _tls_context(tls: Tls) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=tls.ca)
        if tls.certificate:
            context.load_cert_chain(tls.certificate, tls.key, password="")  # never a prompt
    except OSError as error:
        raise ValueError(f"adapters.{NAME}.tls: cannot load the certificates: {error}") from error
    return context


def _send_at_once(_client: Client, _userdata: None, connection: Any) -> None:
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
