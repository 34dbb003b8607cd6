"""The engine in virtual time, and summaries of what it does."""
