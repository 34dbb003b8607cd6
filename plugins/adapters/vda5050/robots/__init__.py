"""Simulated differential-drive robots. They know of the master control only what it tells them in VDA 5050."""
