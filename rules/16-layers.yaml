# How deep the cores go, and what follows from several layers. What the crew is told is in 85-field-instructions.yaml.

- id: variable-is-a-thickness
  if:
    any:
      - {aim.variable: {mentions: [thickness, dikte, slibdikte, laagdikte]}}
      - {aim.of_a_class: true}
      - aim.unit: {stated: [mm, cm, dm, m, in, ft]}
        any: [{aim.quantity: total}, {aim.variable: {mentions: [depth, diepte]}}]
  then: {design.measures_thickness: true}
  ask: false
  because: What is measured is a thickness, or the volume that follows from one.
  source: sondage
  examples:
    - {given: {aim.variable: sludge, aim.quantity: total, aim.unit: cm}}
    - {given: {aim.variable: carbon, aim.quantity: total, aim.unit: t/ha}, fires: false}

- id: ask-the-depths
  if:
    aim.question: {known: true}
    design.measures_thickness: {known: false}
    design.core_depth: {stated: false}
    not:
      any:
        - {frame.kind: field, aim.substance: [pw-or-p-al, phosphate]}
        - {frame.kind: [network, lake], aim.quantity: total}
  ask: aim.layers
  pipe: false
  because: A result holds only for the depth that was sampled, and each further layer takes as many analyses again.
  source: sondage
  examples:
    - {given: {aim.question: how-much, frame.kind: region}}
    - {given: {aim.question: how-much, frame.kind: network, aim.quantity: total}, fires: false}

- id: check-the-layers
  if: {aim.layers: {stated: true}}
  then: {run: settle-layers}
  ask: false
  because: Each layer gets one name, for its bags and its results. No two may overlap.
  source: sondage

- id: a-thickness-has-no-layers
  if:
    design.measures_thickness: true
    any: [{aim.layers: {known: true}}, {design.core_depth: {stated: true}}]
  stop: >-
    A thickness or a volume is measured down to its base, and not to a fixed depth or by layer. Leave out aim.layers and
    design.core_depth.
  ask: false
  because: A core that ends above the base gives too small a thickness.
  source: sondage
  examples: [{given: {design.measures_thickness: true, aim.layers: [0-20 cm]}}]

- id: depth-is-given-once
  if: {design.core_depth: {stated: true}, aim.layers: {known: true}}
  stop: Both design.core_depth and aim.layers say how deep the cores go. Keep one of them.
  ask: false
  because: The crew must be told one depth.
  source: sondage
  examples: [{given: {design.core_depth: 25 cm, aim.layers: [0-20 cm]}}]

- id: phosphate-depth-under-grass
  if: {frame.kind: field, aim.substance: [pw-or-p-al, phosphate], frame.land_use: {stated: grass}, design.layer_count: {known: false}}
  assume: {design.core_depth: {threshold: phosphate_depth_under_grass}}
  ask: false
  because: The study of 1997 sampled grassland to this depth. If your limit or protocol is for another, give that.
  source: brus-spatjens-1997
  section: 2.1

- id: phosphate-depth-in-arable-land
  if: {frame.kind: field, aim.substance: [pw-or-p-al, phosphate], frame.land_use: {stated: [arable, maize]}, design.layer_count: {known: false}}
  assume: {design.core_depth: {threshold: phosphate_depth_in_arable_land}}
  ask: false
  because: The study of 1997 sampled arable land to this depth. If your limit or protocol is for another, give that.
  source: brus-spatjens-1997
  section: 2.1
  examples: [{given: {frame.kind: field, aim.substance: phosphate, frame.land_use: maize}, concludes: {design.core_depth: 0.25}}]

- id: sediment-to-a-given-depth
  priority: 1
  if:
    frame.kind: [network, lake]
    design.measures_thickness: {known: false}
    any: [{design.layer_count: {known: true}}, {design.core_depth: {known: true}}]
  then: {design.sampling_method: fixed-depth}
  ask: false
  because: The depths were given, so the cores go as far as those, whatever the thickness of the sediment.
  source: sondage
  examples: [{given: {frame.kind: lake, design.layer_count: 2}}]

- id: thickness-in-a-lake
  priority: 1
  if: {frame.kind: lake, design.measures_thickness: true}
  then: {design.sampling_method: whole-layer}
  ask: false
  because: A thickness is measured down to the base of the sediment.
  source: sondage
  examples: [{given: {frame.kind: lake, design.measures_thickness: true}}]

- id: count-the-samples-of-all-layers
  if: {design.layer_count: {at_least: 2}, design.samples: {known: true}}
  then: {design.samples_in_all: {formula: round(design.samples * design.layer_count)}}
  because: Each layer has its own samples, from the same cores.
  source: sondage
  examples: [{given: {design.layer_count: 3, design.samples: 4}, concludes: {design.samples_in_all: 12}}]

- id: layers-share-one-prior
  if: {design.layer_count: {at_least: 2}}
  warn: >-
    The predicted precision, and any chance of passing, hold for each of the {design.layer_count} layers on its own, if each
    has the level and the variation that this plan expects. Plan with the figures of the most demanding layer.
  because: One expected variation serves all layers, and a deeper one may vary more or less than the top.
  source: sondage

- id: all-layers-must-pass
  if: {design.layer_count: {at_least: 2}, aim.purpose: compliance}
  warn: Each layer is tested against the same limit. The chance that all of them pass is less than that for one.
  ask: false
  because: Each test can fail by bad luck.
  source: sondage
  examples: [{given: {design.layer_count: 2, aim.purpose: compliance}}]

- id: each-layer-has-its-total
  if: {design.layer_count: {at_least: 2}, aim.quantity: total}
  warn: >-
    Each layer gets its own total, so each result must be the amount in that layer alone. The totals may be added, but
    the precision of their sum is not predicted.
  ask: false
  because: The layers come from the same cores, so their errors go together to a degree that is not known.
  source: sondage
  examples: [{given: {design.layer_count: 2, aim.quantity: total}}]

- id: earlier-samples-are-of-one-layer
  if: {design.layer_count: {at_least: 2}, prior.data.file: {stated: true}}
  then: {prior.reuse: false}
  ask: false
  because: The earlier samples are of one layer, so they help to plan, but cannot count in the result of each.
  source: sondage
  examples: [{given: {design.layer_count: 2, prior.data.file: a.csv}}]

- id: earlier-samples-cannot-join-layers
  if: {design.layer_count: {at_least: 2}, design.model.existing: {known: true}, prior.reuse: {known: true}}
  stop: >-
    The earlier samples are of one layer, and cannot count in the results of {design.layer_count}. Set prior.reuse to no, or
    plan their layer on its own.
  ask: false
  because: Values of one depth would be kriged into the map of another.
  source: sondage
  examples: [{given: {design.layer_count: 2, design.model: {existing: {x: [0]}}, prior.reuse: true}}]

- id: earlier-samples-need-the-same-depth
  if:
    any: [{design.layer_count: 1}, {design.core_depth: {stated: true}}]
    design.model.existing: {known: true}
  warn: The earlier samples count in the result. If they are of another depth than the new ones, plan without them.
  ask: false
  hint: Set prior.reuse to no.
  because: Values of one depth would be kriged into the map of another.
  source: sondage
  examples: [{given: {design.layer_count: 1, design.model: {existing: {x: [0]}}}}]
