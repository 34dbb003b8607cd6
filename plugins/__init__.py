"""First-party plugins, loaded by entry point exactly as a vendor's are."""

from orchestrator import moved

MOVED: moved.Moves = {"assigners.cpsat.watch": ("assigners.cpsat.interruption", {"watched": "interruptible"})}
moved.install(__name__, MOVED)
