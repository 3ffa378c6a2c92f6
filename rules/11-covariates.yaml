# What is already mapped over the area.

- id: ask-for-covariates
  if: {site.mapped: true, frame.kind: [field, region, lake]}
  ask: [frame.covariates]
  pipe: false
  because: What is already mapped costs nothing, and can take the place of samples.
  source: sondage

- id: covariates-need-a-map
  if: {frame.covariates: {known: true}, site.mapped: false}
  stop: Covariates cannot be used without a map of the area. Give frame.file, or remove frame.covariates.
  ask: false
  because: Their gain comes from knowing them over exactly the area that is sampled.
  source: sondage
  examples: [{given: {frame.covariates: elevation.tif, site.mapped: false}, fires: true}]

- id: read-the-covariates
  if: {site.mapped: true, frame.kind: {not: network}}
  then: {run: read-covariates}
  ask: false
  because: >-
    The covariates are laid on one grid and their gaps are filled, so that every place in the area has a value and keeps
    its chance of being drawn.
  source: sondage
