$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
required: [crosscheck, digits, figures, macadam, tables]

$defs:
  delta: {type: number, minimum: 0, maximum: 0.999, description: "0 <= delta <= 0.999"}
  eccentric: {$ref: "#/$defs/delta", minimum: 0.001}
  step: {type: number, minimum: 0.0001, maximum: 0.5, description: "written like 0.01"}
  angle: {type: number, minimum: -360, maximum: 360, description: degrees}
  points: {type: integer, minimum: 2, maximum: 10000}
  # By name, for any figure. A figure takes the arguments of its `curves`, and no others;
  # one that is annotated as a list takes a list of these.
  parameters:
    delta: {$ref: "#/$defs/delta"}
    delta_lambda: {$ref: "#/$defs/delta"}
    delta_gamma: {$ref: "#/$defs/delta"}
    delta_max: {$ref: "#/$defs/eccentric"}
    delta_step: {$ref: "#/$defs/step"}
    deltas: {$ref: "#/$defs/eccentric"}
    delta_theta_deg: {$ref: "#/$defs/angle"}
    theta_deg: {$ref: "#/$defs/angle"}
    apart_deg: {$ref: "#/$defs/angle"}
    from_deg: {$ref: "#/$defs/angle"}
    to_deg: {$ref: "#/$defs/angle"}
    points: {$ref: "#/$defs/points"}
    directions: {type: integer, minimum: 3, maximum: 100}
  white:
    description: "A, B, C, E, D50 to D75 or F1 to F12, with /10 for the 10° observer; or [X, Y, Z]"
    anyOf:
      - {type: string, pattern: "^([ABCE]|D(50|55|60|65|75)|FL?([1-9]|1[0-2]))(/(2|10))?$"}
      - {type: array, items: {type: number, exclusiveMinimum: 0}, minItems: 3, maxItems: 3}

properties:
  crosscheck:
    description: all, or a number of points from 2
    anyOf: [{const: all}, {$ref: "#/$defs/points"}]
  digits: {type: integer, minimum: 30, maximum: 1000}

  style:
    type: object
    additionalProperties: false
    properties:
      width_cm: {type: number, minimum: 8, maximum: 18, description: "from 8 to 18"}
      additions: {type: boolean, description: true or false}

  figures: {type: object, additionalProperties: false, minProperties: 1}

  macadam:
    type: object
    additionalProperties: false
    required: [models, white, luminance]
    properties:
      models:
        type: array
        items: {type: string}
        minItems: 1
        uniqueItems: true
      white: {$ref: "#/$defs/white"}
      luminance: {type: number, exclusiveMinimum: 0}

  tables:
    type: object
    propertyNames:
      {type: string, pattern: "^\\w[\\w-]*$", description: "letters, digits, _ and -"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [path]
      properties:
        path: {type: string}
        models: {type: array, items: {type: string}, uniqueItems: true}
        white: {$ref: "#/$defs/white"}
        columns: {type: [array, object], items: {type: string}, additionalProperties: {type: string}}
        axes: {type: string}
        sheet: {type: string}
