"""The engine: events in, trace lines and commands out. No I/O and no clock."""
