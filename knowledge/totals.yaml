# How a mean becomes a total: mean x area in m2 x factor, in `unit`. Keys are values of aim.unit, in lower case.
libraries:
  totals:
    of:
      type: record
      required: [factor, unit]
      fields: {factor: {type: number, above: 0}, unit: {type: text}}
    entries:
      mm: {factor: 0.001, unit: m3}
      cm: {factor: 0.01, unit: m3}
      dm: {factor: 0.1, unit: m3}
      m: {factor: 1, unit: m3}
      in: {factor: 0.0254, unit: m3}
      ft: {factor: 0.3048, unit: m3}
      mg/m2: {factor: 0.000001, unit: kg}
      g/m2: {factor: 0.001, unit: kg}
      kg/m2: {factor: 1, unit: kg}
      g/ha: {factor: 0.0001, unit: g}
      kg/ha: {factor: 0.0001, unit: kg}
      t/ha: {factor: 0.0001, unit: t}
