"""Indecomposable summands, and the test for isomorphism."""
