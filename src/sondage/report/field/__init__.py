"""What goes into the field."""
