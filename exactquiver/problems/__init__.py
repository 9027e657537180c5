"""The questions users ask: choose an algorithm, build the certificate, have it checked, return a result."""
