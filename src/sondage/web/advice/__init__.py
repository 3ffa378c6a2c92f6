"""The step that shows the plan."""
