"""The `posetfleet` command: one small module for each subcommand."""

from .app import main

__all__ = ["main"]
