"""The plan's report, and its wording for the terminal."""
