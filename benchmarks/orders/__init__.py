"""What `benchmarks.fuzz --orders` adds to a simulation: a person, actions that fail, and an audit of loads."""
