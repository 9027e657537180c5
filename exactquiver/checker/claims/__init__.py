"""The kinds of claim. Each checks its proof, and returns its statement in words."""
