"""Readers of other systems' maps."""

from orchestrator import moved

MOVED: moved.Moves = {"survey": ("map_builder", {"Survey": "MapBuilder"})}
moved.install(__name__, MOVED)
