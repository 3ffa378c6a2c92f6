"""From the results of a survey to estimates and a verdict."""
