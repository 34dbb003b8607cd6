"""Distances, and routes under bans."""
