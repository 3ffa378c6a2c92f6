"""The command line and the consultation."""
