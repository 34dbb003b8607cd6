"""Commands to robots, and their reports back."""
