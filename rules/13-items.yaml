# The strata, the variable and the samples of a survey's results, for the rules that go through them one by one.

- id: list-the-strata
  then: {run: list-strata}
  because: Rules can treat each stratum by its own size and character.
  source: sondage

- id: take-the-limits-of-strata
  then: {run: limit-strata}
  because: A limit that is given for one stratum goes before what any rule makes of it.
  source: sondage
  examples: [{given: {}}]

- id: list-the-variables
  then: {run: list-variables}
  because: Rules can treat each variable by its name.
  source: sondage

- id: list-the-results
  then: {run: list-results}
  because: Rules judge each laboratory sample before it counts.
  source: sondage
