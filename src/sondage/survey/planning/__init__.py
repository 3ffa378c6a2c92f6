"""From limits and candidates to the chosen design, its points and its predictions."""
