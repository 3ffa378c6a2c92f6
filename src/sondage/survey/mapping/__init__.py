"""The model-based path of a plan: designs whose points are placed on purpose."""
