tables:
  cores:
    by: site.area
    rows:
      - {at_most: 1 ha, value: 20}
      - {at_most: 5 ha, value: 30}
      - {value: 40}
    source: The example protocol
