types:
  covariate:
    type: either
    of:
      - {type: path}
      - type: record
        required: [file]
        fields:
          file: {type: path}
          band: {type: text}
          column: {type: text}
          classes: {type: boolean}
          nodata: {type: number}
          crs: {type: text}
          layer: {type: text}
          sheet: {type: text}
          x: {type: text}
          y: {type: text}

facts:
  frame.covariates:
    type: either
    of: [{type: path}, {type: table, of: {type: covariate}}]
    label: covariates
    question: Which file maps something that varies with what you measure, such as elevation, a satellite image or a sensor survey?
    help: >-
      A GeoTIFF, a table of cells or sensor points, or a map of classes. Where it predicts well, fewer samples give the
      same precision. For several files, or some columns of one, give each a name: {height: dem.tif, dist: grid.csv}.
    example: elevation.tif
    ask: false
  covariates.names: {type: list, of: {type: text}, result: true, label: covariates that could be read}
  covariates.count: {type: integer, result: true, label: number of covariates that could be read}
  covariates.read: {type: any, result: true, label: how the covariates were read}
  covariates.cell: {type: length, result: true, label: side of the covariates' cells}
  covariates.digest: {type: text, result: true, label: checksum of the covariates in the plan folder}
  work.covariates: {type: object, result: true, label: the covariates on one grid}
