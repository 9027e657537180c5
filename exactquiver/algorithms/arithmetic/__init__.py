"""Number theory for the searches: polynomials over a number field, lattices and quadratic forms."""
