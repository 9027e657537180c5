"""The Kronecker form of a pencil."""
