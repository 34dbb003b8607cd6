"""What follows a change: a local amendment of the plan, a repair of all of it, or an improvement."""
