"""The report on a survey's results."""
