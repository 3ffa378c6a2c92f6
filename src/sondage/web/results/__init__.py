"""The step that holds the results against a stored plan."""
