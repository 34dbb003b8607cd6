"""Formulas into R-posets."""
