"""What the orchestrator talks about: the site, the fleet, events and commands. All immutable."""
