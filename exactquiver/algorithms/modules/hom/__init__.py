"""Spaces of homomorphisms."""
