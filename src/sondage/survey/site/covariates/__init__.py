"""From the files of `frame.covariates` to values on one grid over the frame."""
