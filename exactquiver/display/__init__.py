"""Plots and material for papers."""
