"""Operator scaling: the completely positive map, the rational iteration and the floating-point search."""
