"""Sondage designs sampling surveys of soil and bed sediment, and says why."""
