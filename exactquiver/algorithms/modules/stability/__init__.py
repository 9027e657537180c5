"""Stable factors over the field of the problem: the MeatAxe with inverse arrows, one lift, and the proofs."""
