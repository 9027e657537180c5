"""The proposition for a family."""
