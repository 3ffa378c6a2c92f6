format: 1
rules:
  - id: long-walk
    if:
      access.walk: {above: long_walk}
      not: {frame.kind: [field, lake]}
    then: {warn: "The walk takes {access.walk}."}
    because: A long walk shortens the working day.
    source: An example
