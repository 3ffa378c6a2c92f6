"""A plan that tests itself: the survey is simulated many times, and the outcome set against the prediction."""
