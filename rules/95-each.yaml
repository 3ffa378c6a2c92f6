# A case that was written for many parcels.

- id: parcels-planned-as-one
  if: {each.facts: {stated: true}, work.features: {known: false}}
  then:
    warn: >-
      This plan is for the map as a whole, and each.facts is not used. For a plan for each parcel, add --each with the
      attribute that names them, or --each feature.
  because: Facts can be taken from attributes only where every parcel has a plan of its own.
  source: sondage
