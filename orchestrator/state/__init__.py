"""What is true now: robots, objects, tasks, runs, and the bans that bind them."""
