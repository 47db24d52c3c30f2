# The keys that only the workflow knows. The settings, and the keys by which a study reads its record and asks
# its question, are added from their declaration in the three packages.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  format_version: {type: integer, enum: [1]}
  coverage:
    type: object
    additionalProperties: false
    properties:
      records: {type: integer, minimum: 1}
  network:
    type: [object, "null"]
    additionalProperties: false
    required: [stations]
    dependentRequired: {duration: [threshold]}
    properties:
      stations: {type: [string, array], minItems: 1, items: {type: string}}
      reports: {type: [boolean, array], items: {type: string}}
      hadisd_url: {type: string, pattern: "^https?://.+/[^/]*[{]id[}][^/]*$"}
  elsewhere:
    type: [object, "null"]
    additionalProperties: false
    properties:
      stations: {type: [string, "null"]}
      season: {type: [string, "null"]}
      studies: {type: array, items: {type: string}}
  attribution:
    type: [object, "null"]
    additionalProperties: false
    required: [season, before, after, levels, order, seasons, seasons_per_resample, sites]
    properties:
      season: {type: [string, array]}
      before: {type: [string, array]}
      after: {type: [string, array]}
      levels: {type: array, minItems: 1, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}}
      order: {type: integer, minimum: 1, maximum: 60}
      seasons: {type: integer, minimum: 1000, maximum: 200000}
      seasons_per_resample: {type: integer, minimum: 1000, maximum: 200000}
      sites:
        type: object
        propertyNames: {pattern: "^[A-Za-z0-9][A-Za-z0-9_-]*$"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          required: [event]
          properties:
            path: {type: string}
            url: {type: string, pattern: "^https?://.+/[^/]+$"}
            sha256: {type: [string, "null"], pattern: "^[0-9a-fA-F]{64}$"}
            event: {type: integer}
          allOf:
            - anyOf: [{required: [path]}, {required: [url]}]
              errorMessage: give the record as path or url
  studies:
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
        path: {type: string}
        url: {type: string, pattern: "^https?://.+/[^/]+$"}
        sha256: {type: [string, "null"], pattern: "^[0-9a-fA-F]{64}$"}
        also_at: {type: [array, "null"], items: {type: string, pattern: "^https?://.+/[^/]+$"}}
        isd:
          type: [object, "null"]
          additionalProperties: false
          required: [url, ids]
          properties:
            url: {type: string, pattern: "^https?://(?=.*[{]year[}])(?=.*[{]id[}])"}
            ids: {type: array, minItems: 1, items: {type: string}}
        anomalies: {type: string}
        compare_with_paper: {type: boolean}
        expect:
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
