"""Fields, matrices and polynomials."""
