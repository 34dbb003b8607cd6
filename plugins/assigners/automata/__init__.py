"""Three assigners that plan from one automaton for all tasks. They are there to be compared with."""
