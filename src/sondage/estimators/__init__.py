"""Means, shares and percentiles of a sample, with their variances, confidence limits and tests."""
