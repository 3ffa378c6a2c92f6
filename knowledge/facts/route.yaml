facts:
  predicted.route: {type: quantity, unit: m, result: true, label: "route past the points, in straight lines"}
