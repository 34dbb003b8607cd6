"""Carrying out the plan in force."""
