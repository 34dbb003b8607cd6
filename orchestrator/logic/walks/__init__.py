"""An object's subtasks must form a walk from where it stands: each takes it up where the one before has left it."""

from .finding import find_walk
from .problem import NoWalk, Use, Walk, WalkProblem
from .search import other_orders

__all__ = ["NoWalk", "Use", "Walk", "WalkProblem", "find_walk", "other_orders"]
