"""Families of representations over K[t] or Z, and what holds in all their fibres. See docs/methods/families.md."""
