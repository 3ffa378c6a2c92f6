facts:
  prior.covariate_correlation:
    type: either
    of:
      - {type: number, at_least: -1, at_most: 1}
      - {type: table, of: {type: number, at_least: -1, at_most: 1}}
    label: guessed correlation with the covariates
    question: How closely does the variable follow the covariates, from 0 (not at all) to 1 (exactly)? Put a minus before it if the one falls where the other rises.
    help: >-
      This is the correlation: about 0.3 for a faint likeness, 0.6 for a clear one, 0.8 for a sensor that is known to
      work. A guess that is too low is on the safe side. For classes or for several covariates, it is the correlation
      with the best prediction from them, and its sign plays no part. A case may give one for each covariate instead.
    ask: false
    follows: [aim.variable]
    example: "0.6"
