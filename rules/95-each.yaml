# A case that was written for many parcels.

- id: parcels-planned-as-one
  if: {each.facts: {stated: true}, work.features: {known: false}}
  then:
    warn: >-
      This plan is for the map as a whole, and the parcels' own figures are not used. Have a plan made for each parcel
      if they are to count.
  hint: each.facts is not used. Add --each with the attribute that names them, or --each feature.
  because: Facts can be taken from attributes only where every parcel has a plan of its own.
  source: sondage
