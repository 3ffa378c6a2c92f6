"""Tables of measurements, from the cells of a file to numbers and positions."""
