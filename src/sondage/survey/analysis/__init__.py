"""Earlier measurements: which can be trusted, and what they tell of the variation in each subarea."""
