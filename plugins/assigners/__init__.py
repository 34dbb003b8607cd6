"""Subtasks to teams of robots."""
