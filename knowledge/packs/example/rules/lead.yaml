- id: lead-limit-by-clay
  for: variable
  if: {variable.name: {mentions: lead}}
  then:
    aim.threshold: {formula: lead_in_sand + 1.5 * soil.clay / %}
    aim.unit: mg/kg
  because: Clay binds lead, so the limit rises with the clay content.
  source: The example protocol
  examples:
    - given: {variable.name: lead, soil.clay: 20%}
      concludes: {aim.threshold: 90}

- id: lead-as-in-allotments
  if: {aim.variable: {mentions: lead}, frame.kind: field}
  assume: {prior.variogram: lead-in-allotments, laboratory.method: lead-by-xrf}
  because: Lead is taken to vary as in old allotments, and is determined by X-ray fluorescence.
  source: The example protocol

- id: no-sample-far-over-the-limit
  for: sample
  if: {sample.kind: result, sample.value: {above: {formula: 1.5 * aim.threshold}}}
  then: {verdict.outcome: fail}
  because: No sample may hold over one and a half times the limit, as {sample.id} does.
  source: The example protocol
