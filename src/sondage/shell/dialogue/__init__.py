"""The consultation at a terminal."""
