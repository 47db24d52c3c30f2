# Every key of the config. docs/workflow.md and docs/method.md say more about each.
$schema: https://json-schema.org/draft/2020-12/schema

# Keys that several sections share.
$defs:
  file:
    properties: &file
      path: {type: string, description: The record's file.}
      url: {type: string, pattern: "^https?://.+/[^/]+$", description: Its address.}
      sha256: {type: [string, "null"], pattern: "^[0-9a-fA-F]{64}$", description: The checksum that it must have.}
  labels:
    properties: &labels
      name: {type: string, description: The station's name in the outputs.}
      credit: &credit {type: string, description: Whom the data come from.}
      latitude: {type: number, minimum: -90, maximum: 90, description: Degrees north.}
      longitude: {type: number, minimum: -180, maximum: 180, description: Degrees east.}
  reading:
    properties: &reading
      time_column: {type: string, description: "The column of times, or several: DATE,TIME."}
      value_column: {type: string, description: "The column of values, by name or number."}
      unit: {type: string, description: "The unit of the values, if the file names none."}
      timezone: {type: string, description: The zone of stamps that name none.}
      day_first: {type: boolean, description: The order in dates such as 01/02/2020.}
      station: {type: string, description: "The station to keep: NAME or COLUMN=NAME."}
      decimal: {type: string, enum: [".", ","], description: The decimal mark.}
      missing: {type: array, items: {type: number}, description: Numbers that stand for a missing value.}
      sheet: {type: string, description: The sheet of a workbook.}
      where: {type: string, description: "Count only hours that meet this, such as humidity < 15."}
      header_line: {type: integer, minimum: 1, description: The line that names the columns.}
      height: {type: number, description: The height or level to read.}
      point: {type: string, description: "The place to read from a netCDF grid: LATITUDE,LONGITUDE."}
      drop_spikes: {type: boolean, description: Whether to drop isolated spikes.}
      with_files: {type: [string, array], items: {type: string}, description: Files whose columns `where` may use.}
      time_format: {type: string, description: "How the times are spelt, in strftime's terms."}
      keep: {type: [string, array], items: {type: string}, description: Use only rows with COLUMN=VALUE.}
      combine: {type: string, enum: [nearest, max, sum, mean], description: How finer values become one.}
      daily: {type: string, enum: [max, min, mean, sum], description: How a day's values become one.}
      day_zone: {type: string, description: The zone whose days those are.}
      moving_mean: {type: integer, minimum: 1, description: "The hours, or days, of a moving mean."}
      stamps: {type: string, enum: [start, end], description: Where a stamp lies in its period.}
      totals: {type: string, enum: [own, running, airport], description: What an amount covers.}
      absent: {type: string, enum: [zero, missing], description: What a step with no row is.}
  part:
    properties: &part
      season: {type: [string, array, "null"], description: "The first and last day, as 09-22:12-22."}
      years: {type: [string, array, integer, "null"], description: "The first and last year, as 1973:2019."}
      below: {type: boolean, description: "Whether spells are low ones, such as calms."}
  question:
    properties: &question
      threshold:
        description: Ask about spells beyond this, as 25mph or a number in the file's unit.
        type: [number, string, array]
        items: {type: [number, string]}
      duration:
        description: The hours that a spell lasts, or days for a daily record.
        type: [number, array]
        exclusiveMinimum: 0
        items: {type: number, exclusiveMinimum: 0}
      lull: {type: number, minimum: 0, description: The hours on the other side that a spell survives.}
      periods:
        description: Return periods, in seasons.
        type: [number, array]
        exclusiveMinimum: 1
        maximum: 1000
        minItems: 1
        items: {type: number, exclusiveMinimum: 1, maximum: 1000}
      show_zone: {type: string, description: The zone in which dates and hours are shown.}
  probability: &probability {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}

type: object
additionalProperties: false
properties:
  format_version: {type: integer, enum: [1]}

  # The settings of the method.
  seed: {type: integer, minimum: 0, description: The seed of all simulations.}
  replicates: {type: integer, minimum: 1, maximum: 1000000, description: Simulated records for each model.}
  resamples: {type: [integer, "null"], minimum: 0, maximum: 1000000, description: Resamples behind each interval.}
  estimator: {type: string, enum: [calibrated, paper], description: The fit of the transformed-linear model.}
  linear_real_fit: {type: string, enum: [plain, shrunk], description: The fit of the linear model on the real line.}
  gaps: {type: string, enum: [keep, concatenate], description: Whether to keep the true time axis.}
  levels: {type: array, minItems: 1, uniqueItems: true, items: *probability, description: The quantiles of the tables.}
  order:
    description: The order [p, q] of the ARMA models.
    type: array
    minItems: 2
    maxItems: 2
    items: {type: integer, minimum: 0, maximum: 5}
  faults: {type: string, enum: [leave_out, keep, drop], description: Whether doubtful values are real (keep) or not (drop).}
  as_of: {type: string, enum: [present, whole], description: The climate that the answers are for if a record has changed.}
  year_start: {type: [string, "null"], description: "The first day of a year in the answers, as 10-01."}
  marginal:
    type: object
    additionalProperties: false
    properties:
      threshold_quantile: {<<: *probability, description: Where the GPD tail starts.}
  tpdf:
    type: object
    additionalProperties: false
    properties:
      max_lag: {type: integer, minimum: 2, description: The lags that are fitted.}
      daily_max_lag: {type: [integer, "null"], minimum: 2, description: The same for a daily record.}
      radial_quantile: {<<: *probability, description: The radial threshold.}
      bias_correction: {type: boolean, description: Whether to subtract the mean first.}
  gaussian:
    type: object
    additionalProperties: false
    properties:
      fit: {type: string, enum: [acf, mle], description: Least squares on the autocorrelation or maximum likelihood.}

  families:
    description: Models of your own. Each name leads to a Python file that defines fit and simulate.
    type: [object, "null"]
    propertyNames:
      type: string
      pattern: ^[A-Za-z][A-Za-z0-9_]*$
      not:
        pattern: (?i)^(observed|transformed_linear|gaussian|gaussian_mle|gaussian_acf|linear_real|linear_real_plain|linear_real_shrunk|linear_positive|free_tail|markov_logistic|max_arma)$
      errorMessage: >-
        a family's name names its files, so use a letter and then letters, digits and _, and neither observed nor the
        name of a family of the package
    additionalProperties: {type: [string, "null"]}

  studies:
    description: The records to analyse, each under the name of its folder in results/.
    type: object
    propertyNames:
      type: string
      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
      not: {enum: [theory, notebooks, validation, network, benchmark, twelve_records]}
      errorMessage: >-
        a study's key names its folder, so use only letters, digits, _ and -, and none of theory, notebooks,
        validation, network, benchmark and twelve_records
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      dependentRequired: {duration: [threshold], isd: [url, years], also_at: [url]}
      properties:
        <<: [*file, *labels, *reading, *part, *question]
        also_at:
          description: Other addresses of the same file.
          type: [array, "null"]
          items: {type: string, pattern: "^https?://.+/[^/]+$"}
        isd:
          description: NOAA's yearly files, for when every address fails.
          type: [object, "null"]
          additionalProperties: false
          required: [url, ids]
          properties:
            url: {type: string, pattern: "^https?://(?=.*[{]year[}])(?=.*[{]id[}])"}
            ids: {type: array, minItems: 1, items: {type: string}}
        anomalies: {type: string, description: "A file of hourly anomalies. If it exists, it replaces the record."}
        compare_with_paper: {type: boolean, description: Whether to set the published numbers beside ours.}
        expect:
          description: The station that the file must hold.
          type: object
          additionalProperties: false
          required: [id, latitude, longitude]
          properties:
            id: {type: string}
            latitude: {type: number}
            longitude: {type: number}
      allOf:
        - anyOf: [{required: [path]}, {required: [url]}, {required: [anomalies]}]
          errorMessage: give the record as path, url or anomalies

  network:
    description: Many stations that are analysed alike.
    type: [object, "null"]
    additionalProperties: false
    required: [stations]
    dependentRequired: {duration: [threshold]}
    properties:
      <<: [*reading, *part, *question]
      credit: *credit
      stations:
        description: A folder, a CSV list, or a list of files and HadISD ids.
        type: [string, array]
        minItems: 1
        items: {type: string}
      reports: {type: [boolean, array], items: {type: string}, description: Which stations get a report.}
      hadisd_url: {type: string, pattern: "^https?://.+/[^/]*[{]id[}][^/]*$", description: The address of a HadISD file.}

  elsewhere:
    description: The records on which the paper's conclusions are tried again.
    type: [object, "null"]
    additionalProperties: false
    properties:
      stations: {type: [string, "null"], description: A folder or a CSV list.}
      season: {type: [string, "null"], description: The season of those stations.}
      studies: {type: array, items: {type: string}, description: Keys of studies to add.}

  attribution:
    description: The companion study of Wixson and Cooley.
    type: [object, "null"]
    additionalProperties: false
    required: [season, before, after, levels, order, seasons, seasons_per_resample, sites]
    properties:
      season: {type: [string, array]}
      before: {type: [string, array], description: The years of the past.}
      after: {type: [string, array], description: The years of the present.}
      levels: {type: array, minItems: 1, items: *probability}
      order: {type: integer, minimum: 1, maximum: 60, description: The order of the moving average.}
      seasons: {type: integer, minimum: 1000, maximum: 200000, description: Simulated seasons of each period.}
      seasons_per_resample: {type: integer, minimum: 1000, maximum: 200000}
      sites:
        type: object
        propertyNames: {pattern: "^[A-Za-z0-9][A-Za-z0-9_-]*$"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          required: [event]
          properties:
            <<: [*file, *labels, *reading]
            event: {type: integer, description: The year of the bad season.}
          allOf:
            - anyOf: [{required: [path]}, {required: [url]}]
              errorMessage: give the record as path or url

