# The schematic lake before any sample is taken: rows to learn the correlation distance of each subarea.
format: 1
title: A first survey of PCBs in a shallow lake
seed: 1
frame: {kind: lake, file: maps/lake.geojson}
lake: {wind: south-west, depth: 2.5 m, inlets: [east], outlets: [west]}
aim: {purpose: variogram, variable: PCB}
expect:
  design.type: rows
  design.strata.I.points: 33
  design.strata.I.spacing: 62.5
