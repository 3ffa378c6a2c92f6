"""What is expected of the ground and the laboratory."""
