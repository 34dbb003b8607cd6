"""Whether a task fits: proofs that it cannot, the search for a plan, and the reason if there is none."""

from .admission import Admission

__all__ = ["Admission"]
