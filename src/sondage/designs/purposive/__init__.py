"""Designs whose points are placed on purpose."""
