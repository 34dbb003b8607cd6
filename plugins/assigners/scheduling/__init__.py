"""What `search` and `cpsat` share: the first plan, a compact model of the problem, and the way back to a draft."""
