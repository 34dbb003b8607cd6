"""The daemon: the control loop around the engine, its HTTP API and its metrics."""
