"""The frame, what the map tells, and the subareas of a lake."""
