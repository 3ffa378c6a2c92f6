"""Variograms, kriging, autocorrelation and simulation: arrays in, arrays out."""
