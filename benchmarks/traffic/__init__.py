"""Trials and measurements on sites whose regions, lanes and zones hold only so many robots."""
