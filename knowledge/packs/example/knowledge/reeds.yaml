facts:
  lake.reed_beds:
    type: places
    label: reed beds
    question: On which shores are there reed beds?
    example: north-west
libraries:
  lake_influences:
    entries:
      reed bed:
        fact: lake.reed_beds
        reach: 600 m
        rank: 45
        because: Reeds trap fine sediment, and the pollution with it.
        source: The example protocol
