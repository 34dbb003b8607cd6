"""What an assigner answers. The live state holds the schedule in force, so the classes are defined beside it."""

from orchestrator.state.schedule import Assignment, Award, Decision, Move, Schedule, Team

__all__ = ["Assignment", "Award", "Decision", "Move", "Schedule", "Team"]
