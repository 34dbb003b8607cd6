"""posetfleet: a task orchestrator for robot fleets."""
