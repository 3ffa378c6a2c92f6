"""Costs, and the search for the best stage sizes."""
