"""Problem files and other systems."""
