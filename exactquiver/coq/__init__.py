"""Export a claim as a theorem for Coq. The searches here are not trusted: Coq checks what they find."""

from .files import development

__all__ = ["development"]
