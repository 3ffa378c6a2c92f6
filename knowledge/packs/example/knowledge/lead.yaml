facts:
  soil.clay:
    type: quantity
    unit: fraction
    at_least: 0
    at_most: 100%
    label: clay content
    question: How much clay does the topsoil hold?
    example: 18%
thresholds:
  lead_in_sand: {value: 60, unit: mg/kg, source: The example protocol, because: The limit in a soil without clay.}
libraries:
  variograms:
    entries:
      lead-in-allotments:
        description: Lead in the topsoil of old allotments
        variable: lead
        unit: mg/kg
        variogram: {nugget: 150, structures: [{model: spherical, partial_sill: 350, range: 60 m}]}
        source: The example protocol
  methods:
    entries:
      lead-by-xrf: {description: Lead by X-ray fluorescence, sd: 4, unit: mg/kg, price: 18, source: The example protocol}
