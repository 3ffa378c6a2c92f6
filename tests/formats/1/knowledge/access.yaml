format: 1
facts:
  access.walk: {type: quantity, unit: h, question: "How long is the walk to the area?"}
thresholds:
  long_walk: {value: 45 min, source: An example}
