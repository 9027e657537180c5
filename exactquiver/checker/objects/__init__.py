"""Reading what a certificate speaks of: fields, matrices, representations and flags."""
