- id: reed-beds-are-sampled-closely
  for: stratum
  if: {aim.purpose: mapping, stratum.influence: reed bed}
  then: {stratum.relative_variance: 0.03}
  because: Birds feed among the reeds, so the level there must be known better.
  source: The example protocol
