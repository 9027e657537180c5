"""Matrices and subspaces over Q(i) and over prime fields, behind one interface."""
