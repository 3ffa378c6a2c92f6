# The search for a filled-in pit in a schematic field.
format: 1
title: Finding a patch of contamination
seed: 1
frame: {file: maps/field.geojson}
aim:
  purpose: hot-spot
  variable: mineral oil
  hot_spot: {length: 30 m, width: 15 m, probability: 90%}
expect:
  design.type: hot-spot
  predicted.hit_probability: {near: 0.9, within: 0.0001}
