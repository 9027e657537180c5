"""The exactquiver command."""
