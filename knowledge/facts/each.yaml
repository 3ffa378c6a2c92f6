types:
  parcel_value: {type: either, of: [{type: text}, {type: any}]}

facts:
  each.facts:
    type: table
    label: facts that each parcel takes from its attributes
    help: >-
      For `sondage plan --each`. Under the name of a fact, give the attribute that holds it; or give the attribute as
      `by`, what each of its values means as `values`, and what all others mean as `otherwise`.
    of:
      type: either
      of:
        - {type: text}
        - type: record
          required: [by, values]
          fields:
            by: {type: text}
            values: {type: table, of: {type: parcel_value}}
            otherwise: {type: parcel_value}
  work.features: {type: object, result: true, label: the features of one parcel}
