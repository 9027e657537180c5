"""Path algebras modulo relations: their bases, their projective modules, and what is built from those."""
