"""Formulas, R-posets and their product."""
