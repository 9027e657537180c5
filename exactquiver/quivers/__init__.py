"""Quivers, representations, subrepresentations and weights."""
