# Phosphate on fields: the only variable for which the library has variograms and a laboratory error.

- id: phosphate-mean-typical
  priority: -1
  if: {prior.source: library}
  assume: {prior.mean: {threshold: typical_phosphate}}
  because: Phosphate varies more where its level is higher. With no level given, that of a middling field is taken.
  source: sondage

- id: variogram-arable-on-sea-clay
  if: {prior.source: library, frame.land_use: arable, frame.soil: sea-clay}
  assume: {prior.variogram: goeree-relative}
  because: Two fields of arable land on sea clay in Goeree were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: arable, frame.soil: sea-clay}, fires: true}]

- id: variogram-grass-on-peat
  if: {prior.source: library, frame.land_use: grass, frame.soil: peat}
  assume: {prior.variogram: oldelamer-relative}
  because: Two fields of grass on peat in Oldelamer were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: peat}, fires: true}]

- id: variogram-arable-on-reclaimed-peat
  if: {prior.source: library, frame.land_use: arable, frame.soil: reclaimed-peat}
  assume: {prior.variogram: exloermond-relative}
  because: Two fields of arable land on reclaimed peat in Exloërmond were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: arable, frame.soil: reclaimed-peat}, fires: true}]

- id: variogram-grass-on-sea-clay
  if: {prior.source: library, frame.land_use: grass, frame.soil: sea-clay}
  assume: {prior.variogram: oostrum-relative}
  because: Two fields of grass on sea clay in Oostrum were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: sea-clay}, fires: true}]

- id: variogram-maize-on-sand
  if: {prior.source: library, frame.land_use: maize, frame.soil: sand}
  assume: {prior.variogram: twenthe-relative}
  because: Two fields of maize on sand in Twenthe were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: maize, frame.soil: sand}, fires: true}]

- id: variogram-grass-on-loess
  if: {prior.source: library, frame.land_use: grass, frame.soil: loess}
  assume: {prior.variogram: limburg-relative}
  because: Two fields of grass on loess in Limburg were studied closely; their variation is scaled to the expected level.
  source: brus-spatjens-1997
  section: 2.4.2, table 5
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: loess}, fires: true}]

- id: variogram-grass-on-river-clay
  if: {prior.source: library, frame.land_use: grass, frame.soil: river-clay}
  assume: {prior.variogram: dreumel-12}
  because: Of two fields of grass on river clay that Brus & Spätjens (1997) studied, this is the more variable.
  source: sondage
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: river-clay, prior.mean: 40}, fires: true}]

- id: variogram-poor-grass-on-sand
  if: {prior.source: library, frame.land_use: grass, frame.soil: sand, prior.mean: {below: 44}}
  assume: {prior.variogram: haaren-achter-broek}
  because: Of two fields of grass on sand that Brus & Spätjens (1997) studied, this one (P-Al 24) is nearer to the expected level.
  source: sondage
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: sand, prior.mean: 24}, fires: true}]

- id: variogram-rich-grass-on-sand
  if: {prior.source: library, frame.land_use: grass, frame.soil: sand, prior.mean: {at_least: 44}}
  assume: {prior.variogram: haaren-bremakker}
  because: Of two fields of grass on sand that Brus & Spätjens (1997) studied, this one (P-Al 64) is nearer to the expected level.
  source: sondage
  examples: [{given: {prior.source: library, frame.land_use: grass, frame.soil: sand, prior.mean: 60}, fires: true}]

- id: variogram-pooled
  priority: -1
  if: {prior.source: library}
  assume: {prior.variogram: pooled-relative}
  because: >-
    No studied field matches this land use and soil, so the variogram pooled over fifteen fields is taken
    (reconstructed by Sondage from the published standard deviations).
  source: brus-spatjens-1997
  section: 2.4.2, 3.1
  examples: [{given: {prior.source: library}, fires: true}]

- id: library-variogram-is-borrowed
  if: {prior.source: library}
  then:
    warn: >-
      The precision is predicted from other Dutch fields, not from yours. In the study of those fields such a prediction
      of the sampling error was out by 0.4 on average, and by up to 1.2. Earlier measurements of this field would make
      it surer.
  hint: The variogram is {prior.variogram}; prior.data takes your own measurements.
  because: A field that varies more than the borrowed one gives a less precise result than promised.
  source: brus-spatjens-1997
  section: 3.1, 4.1

- id: phosphate-method-unnamed
  if: {prior.source: library, aim.substance: phosphate}
  then:
    warn: >-
      "{aim.variable}" is taken to be Pw or P-Al. For another method the predicted precision is wrong: supply its own
      variation.
  hint: Give prior.cv or prior.variogram.
  because: The library's variograms are in the units of those two methods.
  source: brus-spatjens-1997
  section: 2.1, 2.3
  examples: [{given: {prior.source: library, aim.substance: phosphate, aim.variable: phosphate}, fires: true}]

- id: phosphate-variogram-for-other-variable
  if:
    prior.measured_in: {mentions: [Pw, P-Al]}
    not: {aim.substance: pw-or-p-al}
    prior.source: variogram
  then:
    warn: >-
      The variation that this plan counts on was measured on phosphate ({prior.measured_in}). For any other variable the
      predicted precision means nothing: supply its own variation.
  hint: Replace prior.variogram, which is {prior.variogram}.
  because: A variogram holds for one variable, in one unit.
  source: sondage
  examples: [{given: {prior.measured_in: Pw, prior.source: variogram, prior.variogram: wesepe}, fires: true}]

- id: phosphate-laboratory-error-low
  if:
    aim.substance: pw-or-p-al
    laboratory.variance: {known: false}
    laboratory.sd: {stated: false}
    laboratory.cv: {stated: false}
    laboratory.method: {known: false}
    prior.mean: {at_most: 50}
  assume: {laboratory.sd: 2.1213}
  because: >-
    At the laboratory of the study, for levels up to 50, duplicates may differ by 6 units; the standard deviation is
    that over 2.83. The table prints 6%, which Sondage reads as units to agree with the study's table 6.
  source: brus-spatjens-1997
  section: 2.4.3, table 1
  examples: [{given: {aim.substance: pw-or-p-al, prior.mean: 30}, fires: true}]

- id: phosphate-laboratory-error-middle
  if:
    aim.substance: pw-or-p-al
    laboratory.variance: {known: false}
    laboratory.sd: {stated: false}
    laboratory.cv: {stated: false}
    laboratory.method: {known: false}
    prior.mean: {above: 50, at_most: 80}
  assume: {laboratory.sd: 2.8284}
  because: >-
    At the laboratory of the study, for levels from 50 to 80, duplicates may differ by 8 units; the standard deviation
    is that over 2.83. The table prints 8%, which Sondage reads as units to agree with the study's table 6.
  source: brus-spatjens-1997
  section: 2.4.3, table 1
  examples: [{given: {aim.substance: pw-or-p-al, prior.mean: 60}, fires: true}]

- id: phosphate-laboratory-error-high
  if:
    aim.substance: pw-or-p-al
    laboratory.variance: {known: false}
    laboratory.sd: {stated: false}
    laboratory.cv: {stated: false}
    laboratory.method: {known: false}
    prior.mean: {above: 80}
  assume: {laboratory.cv: 0.035355}
  because: At the laboratory of the study, for levels above 80, duplicates may differ by 10%; the standard deviation is that over 2.83.
  source: brus-spatjens-1997
  section: 2.4.3, table 1
  examples: [{given: {aim.substance: pw-or-p-al, prior.mean: 100}, fires: true}]

- id: grass-is-tested-by-p-al
  if: {aim.substance: phosphate, frame.land_use: {stated: grass}}
  then: {laboratory.extraction: P-Al}
  because: In the Dutch protocol, phosphate under grass is determined as P-Al.
  source: brus-spatjens-1997
  section: 2.1
  examples: [{given: {aim.substance: phosphate, frame.land_use: grass}, fires: true}]

- id: arable-is-tested-by-pw
  if: {aim.substance: phosphate, frame.land_use: {stated: [arable, maize]}}
  then: {laboratory.extraction: Pw}
  because: In the Dutch protocol, phosphate in arable land is determined as Pw.
  source: brus-spatjens-1997
  section: 2.1
  examples: [{given: {aim.substance: phosphate, frame.land_use: maize}, fires: true}]
