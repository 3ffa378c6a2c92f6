"""The model-based path of a plan: the subareas of a lake, and designs whose points are placed on purpose."""
