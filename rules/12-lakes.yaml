# Dividing a lake into subareas in which sediment settles alike.

- id: lake-facts-mean-a-lake
  priority: 1
  if:
    any:
      - {lake.wind: {stated: true}}
      - {lake.depth: {stated: true}}
      - {lake.sediment: {stated: true}}
  then: {frame.kind: lake}
  because: The wind, depth or sediment of a lake was given.
  source: sondage
  examples: [{given: {lake.wind: west}, fires: true}]

- id: shelter-in-light-wind
  if: {frame.kind: lake, lake.wind_strength: {stated: light}}
  assume: {lake.sheltered_fetch: {threshold: sheltered_fetch_in_light_wind}}
  because: A light wind leaves a wide strip behind the shore calm.
  source: sondage
  examples: [{given: {frame.kind: lake, lake.wind_strength: light}, fires: true}]

- id: shelter-in-strong-wind
  if: {frame.kind: lake, lake.wind_strength: {stated: strong}}
  assume: {lake.sheltered_fetch: {threshold: sheltered_fetch_in_strong_wind}}
  because: A strong wind leaves only a narrow strip behind the shore calm.
  source: sondage
  examples: [{given: {frame.kind: lake, lake.wind_strength: strong}, fires: true}]

- id: shelter-behind-the-shore
  priority: -1
  if: {frame.kind: lake, map.geometry: polygons, frame.strata_by: {stated: false}, lake.wind: {known: true}}
  assume: {lake.sheltered_fetch: {threshold: sheltered_fetch}}
  because: Waves need open water to grow, so behind the shore that the wind comes over the bed is stirred less.
  source: sondage

- id: note-what-divides-the-lake
  if: {frame.kind: lake}
  then: {run: note-lake}
  because: Sondage keeps a list of what can make a subarea in a lake.
  hint: It is in the libraries lake_classifiers and lake_influences.
  source: sondage

- id: read-the-depth-map
  if: {lake.depth.file: {known: true}}
  then: {run: read-lake-depth}
  ask: false
  because: A rule that tests the depth of a lake tests the values in its map.
  source: sondage
  examples: [{given: {lake.depth: {file: bed.gpkg}}}]

- id: read-the-sediment-map
  if: {lake.sediment.file: {known: true}}
  then: {run: read-lake-sediment}
  ask: false
  because: A rule that tests the sediment of a lake tests the values in its map.
  source: sondage
  examples: [{given: {lake.sediment: {file: bed.gpkg}}}]

- id: read-the-current-map
  if: {lake.current.file: {known: true}}
  then: {run: read-lake-current}
  ask: false
  because: A rule that tests the current of a lake tests the values in its map.
  source: sondage
  examples: [{given: {lake.current: {file: bed.gpkg}}}]

- id: ask-what-divides-the-lake
  if: {frame.kind: lake, map.geometry: polygons, frame.strata_by: {stated: false}, frame.domains_by: {stated: false}}
  ask: [lake.wind, lake.depth, lake.sediment, lake.current, lake.inlets, lake.outlets, lake.harbours, lake.shipping_routes, lake.dredging, lake.sources]
  pipe: false
  because: Each of these can make a subarea by itself, whatever else is known of the lake.
  source: wehrens-1993
  section: Module 1, Module 2
  examples: [{given: {frame.kind: lake, map.geometry: polygons}}]

- id: divide-the-lake
  if:
    frame.kind: lake
    map.geometry: polygons
    frame.strata_by: {stated: false}
    frame.domains_by: {stated: false}
    any:
      - {lake.wind: {known: true}}
      - {lake.depth: {known: true}}
      - {lake.sediment: {known: true}}
      - {lake.described: true}
      - {lake.accept_groups: {stated: [true]}}
  then: {run: divide-lake}
  because: >-
    Wind, depth, current, sediment and human activity decide where pollutants settle. Subareas that are alike in these
    are sampled separately, since calm water needs fewer points than stirred water.
  source: wehrens-1993
  section: Module 2

- id: deep-subareas
  for: stratum
  if: {stratum.classes.depth: deep}
  then: {stratum.deep: true}
  because: Below {deep_water} the wind has little influence on the bed.
  source: wehrens-1993
  section: General results
  examples: [{given: {stratum.classes.depth: deep}, concludes: {stratum.deep: true}}]

- id: scoured-subareas
  for: stratum
  if: {stratum.classes.current: strong}
  then: {stratum.scoured: true}
  because: >-
    Shallow water with a strong current takes many more samples. To borrow only the minimum correlation distance for
    it, at any depth, is Sondage's own judgement.
  source: wehrens-1993
  section: Module 2
  examples: [{given: {stratum.classes.current: strong}, concludes: {stratum.scoured: true}}]

- id: disturbed-subareas
  for: stratum
  if: {stratum.influence: [harbour, dredged area, shipping route]}
  then: {stratum.disturbed: true}
  because: >-
    Samples from a harbour, a dredged area or a shipping route do not represent the bed around it. That those at a
    source, inlet or outlet do is Sondage's own judgement.
  source: wehrens-1993
  section: Ketelmeer validation, Ketelmeer subareas

- id: local-subareas
  for: stratum
  if: {stratum.influence: {known: true}}
  then: {stratum.local: true}
  because: The surroundings of one feature are too small to learn a correlation distance in, and do not decide the method.
  source: sondage

- id: describe-the-subareas
  then: {run: describe-subareas}
  because: What is found of each subarea decides how it is analysed and sampled.
  source: wehrens-1993
  section: Module 2

- id: own-subareas-stand
  if:
    frame.kind: lake
    any: [{frame.strata_by: {stated: true}}, {frame.domains_by: {stated: true}}, {site.mapped: false}]
    all: [{any: [{lake.wind: {stated: true}}, {lake.depth: {stated: true}}, {lake.sediment: {stated: true}}]}]
  then: {warn: "The lake is not divided by wind, depth or sediment: that takes a map without strata or domains of its own."}
  because: Subareas that were given are used as they are.
  source: sondage
  examples: [{given: {frame.kind: lake, frame.strata_by: zone, lake.wind: west}, fires: true}]

- id: cluster-the-earlier-samples
  if: {frame.kind: lake, site.strata: {at_least: 2}}
  then: {run: confirm-subareas}
  because: If the samples, grouped by their analyses alone, fall into the same subareas, the division was made on relevant grounds.
  source: wehrens-1993
  section: Module 2

- id: look-for-groups
  if: {frame.kind: lake, not: {lake.accept_groups: {stated: [true]}}}
  then: {run: find-groups}
  ask: false
  because: >-
    Samples that do not cluster with their subarea may show an influence that was overlooked. In the Ketelmeer such
    samples were given a subarea of their own. The test for them is Sondage's own judgement.
  source: wehrens-1993
  section: Module 2, Ketelmeer subareas

- id: ask-whether-groups-are-subareas
  if: {work.groups: {known: true}, site.mapped: true, frame.strata_by: {stated: false}, frame.domains_by: {stated: false}}
  ask: lake.accept_groups
  pipe: false
  because: "{lake.groups_named} That may be a source, but only you can tell whether it makes sense there."
  source: sondage
  examples: [{given: {work.groups: any, site.mapped: true}}]

- id: groups-are-proposed
  if:
    lake.groups: {known: true}
    work.groups: {known: true}
    site.mapped: true
    frame.strata_by: {stated: false}
    frame.domains_by: {stated: false}
    lake.accept_groups: {stated: false}
  warn: >-
    {lake.groups_named} Look for a source or another cause there, and decide whether that ground is to be a subarea of
    its own.
  hint: >-
    With lake.accept_groups: yes each such group becomes a subarea; with no the subareas stay as they are.
  because: A subarea is analysed and sampled as if it were alike throughout.
  source: sondage
  examples: [{given: {lake.groups: any, work.groups: any, site.mapped: true}}]

- id: groups-in-own-subareas
  if:
    lake.groups: {known: true}
    work.groups: {known: true}
    any: [{frame.strata_by: {stated: true}}, {frame.domains_by: {stated: true}}, {site.mapped: false}]
  warn: "{lake.groups_named} Look for a source or another cause there, and consider drawing that ground as a subarea in the map."
  because: Subareas that were given are used as they are.
  source: sondage
  examples: [{given: {lake.groups: any, work.groups: any, site.mapped: false}}]

- id: groups-need-a-lake-to-divide
  if: {lake.accept_groups: {stated: [true]}, lake.subareas: {known: false}}
  stop: >-
    Groups of samples become subareas only in the map of a lake without strata or domains of its own. Leave
    lake.accept_groups out, and draw the subarea in the map.
  because: The plan would otherwise pass over the answer in silence.
  source: sondage
  examples: [{given: {lake.accept_groups: true}}]

- id: no-groups-to-accept
  if: {lake.accept_groups: {stated: [true]}, work.subareas: {known: true}, lake.groups: {known: false}}
  warn: No group of earlier samples stands out, so no subarea is added for one.
  hint: lake.accept_groups has no effect.
  because: The user expects one.
  source: sondage
  examples: [{given: {lake.accept_groups: true, work.subareas: any}}]

- id: groups-doubt-the-subareas
  if: {work.groups: {known: true}, lake.confirmation_p_value: {known: true}}
  then: {lake.confirmed: false}
  because: A subarea that holds a group unlike its other samples is not alike throughout.
  source: sondage
  examples: [{given: {work.groups: any, lake.confirmation_p_value: 0.001}}]

- id: clusters-confirm-the-subareas
  if: {lake.confirmation_p_value: {at_most: chance_agreement}, work.groups: {known: false}}
  then: {lake.confirmed: true}
  because: The clusters of the earlier samples match the subareas better than chance would. The test against chance is Sondage's own.
  source: wehrens-1993
  section: Module 2

- id: clusters-doubt-the-subareas
  if: {lake.confirmation_p_value: {above: chance_agreement}}
  then:
    lake.confirmed: false
    warn: The earlier samples do not group as the subareas do. Look for a source, a current or a dredged area that was not given.
  because: Where the clusters disagree with the subareas, an influence may have been overlooked. The test against chance is Sondage's own.
  source: wehrens-1993
  section: Module 2
  examples: [{given: {lake.confirmation_p_value: 0.4}, fires: true}]

- id: samples-unlike-their-subarea
  if: {lake.dissenters: {known: true}}
  then: {warn: "Some earlier samples are unlike their subarea: {lake.dissenters}. Check them, and what lies near them."}
  because: Such a sample is an outlier, or points at a local influence that was overlooked.
  source: wehrens-1993
  section: Module 2
  examples: [{given: {lake.dissenters: S7}, fires: true}]
