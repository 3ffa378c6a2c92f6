"""Designs whose points are drawn by lot."""
