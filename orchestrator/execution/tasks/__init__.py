"""Tasks in the engine: taking them in, tracking their progress, and monitoring their conditions."""
