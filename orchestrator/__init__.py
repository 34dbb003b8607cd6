"""posetfleet: a task orchestrator for robot fleets."""

from . import moved

moved.install()
