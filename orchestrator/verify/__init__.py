"""The judge of traces. It shares no logic with the planner, so a mistake in one is not repeated in the other."""

from .judge import verify
from .lines import TraceError
from .verdict import Fault, Verdict

__all__ = ["Fault", "TraceError", "Verdict", "verify"]
