"""Keeps the engine's state and history in SQLite or PostgreSQL, and decides which daemon is in charge of it."""

from .errors import Deposed, StoreError, Unavailable
from .facts import Facts
from .reader import StoredTask
from .store import Store

__all__ = ["Deposed", "Facts", "Store", "StoreError", "StoredTask", "Unavailable"]
