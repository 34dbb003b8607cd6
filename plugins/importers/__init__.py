"""Readers of other systems' maps."""
