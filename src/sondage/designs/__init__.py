"""A module for each design type: its variance, field effort, draw and estimator."""
