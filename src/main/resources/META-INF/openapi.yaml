openapi: 3.1.0
info:
  title: beams-stream
  version: 0.1.0
  description: Live supernova cosmology by BEAMS. Any replica that infers or stands by answers, and nothing changes state.
  license:
    name: Apache-2.0
    identifier: Apache-2.0
security:
  - {}
  - bearer: []
  - basic: []
paths:
  /api/estimate:
    get:
      summary: The latest committed estimate
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: As on the estimates topic.
          content: {application/json: {schema: {$ref: ../schemas/estimate.schema.json}}}
        default: {$ref: "#/components/responses/error"}
  /api/contaminants:
    get:
      summary: The latest contaminant model
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: As on the contaminants topic.
          content: {application/json: {schema: {$ref: ../schemas/contaminants.schema.json}}}
        default: {$ref: "#/components/responses/error"}
  /api/analyses:
    get:
      summary: The names of the analyses
      responses:
        "200":
          description: The main one first.
          content: {application/json: {schema: {type: array, items: {type: string}}}}
  /api/objects/{survey}/{id}:
    get:
      summary: What an analysis makes of one object
      parameters:
        - {name: survey, in: path, required: true, description: A hyphen for no survey or any., schema: {type: string}}
        - {name: id, in: path, required: true, schema: {type: string}}
        - $ref: "#/components/parameters/analysis"
      responses:
        "200":
          description: 'Its membership. For one that has no detection, it is "waiting": true and the fields of waiting.schema.json.'
          content: {application/json: {schema: {$ref: ../schemas/membership.schema.json}}}
        default: {$ref: "#/components/responses/error"}
  /api/objects/{survey}/{id}/light-curve:
    get:
      summary: One object's light curve and its fit
      parameters:
        - {name: survey, in: path, required: true, description: A hyphen for no survey or any., schema: {type: string}}
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: As light-curve.schema.json describes it. It is empty unless the assemble role made the object's fit.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/error"}
  /api/results.csv:
    get:
      summary: Each object's distance, residual, probabilities and influences
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: As fit --results writes it.
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/error"}
  /api/notable:
    get:
      summary: The largest outliers, the most influential objects and the likeliest contaminants
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: Ten of each, among all objects. For a large catalogue they may be of an earlier estimate, whose sequence they give.
          content:
            application/json:
              schema:
                type: object
                required: [analysis, sequence, "n", outliers, influential, contaminants]
                properties:
                  analysis: {type: string}
                  sequence: {type: integer}
                  "n": {type: integer}
                  outliers: {$ref: "#/components/schemas/notable"}
                  influential: {$ref: "#/components/schemas/notable"}
                  contaminants: {$ref: "#/components/schemas/notable"}
        default: {$ref: "#/components/responses/error"}
  /api/chain.{extension}:
    get:
      summary: The posterior's samples, for GetDist
      parameters:
        - {name: extension, in: path, required: true, schema: {type: string, enum: [txt, paramnames, ranges, properties.ini]}}
        - $ref: "#/components/parameters/analysis"
      responses:
        "200":
          description: One of GetDist's files.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/error"}
  /api/hubble-diagram.zip:
    get:
      summary: A spline's distances and their covariance, for other fitters
      parameters:
        - name: analysis
          in: query
          description: One with the spline cosmology. The default is the first that has it.
          schema: {type: string}
      responses:
        "200":
          description: The table in Union3's layout, its covariance, and Cobaya's .dataset file.
          content: {application/zip: {}}
        default: {$ref: "#/components/responses/error"}
  /api/history:
    get:
      summary: Up to 256 past estimates, spread over the life of the model
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  required: [sequence, time, "n", parameters]
                  properties:
                    sequence: {type: integer}
                    time: {type: integer, description: In ms since 1970.}
                    "n": {type: integer}
                    parameters: {type: object, additionalProperties: {$ref: "#/components/schemas/band"}}
        default: {$ref: "#/components/responses/error"}
  /api/hubble:
    get:
      summary: Up to 3,000 objects, the largest outliers, and the model's curves across them
      parameters: [$ref: "#/components/parameters/analysis"]
      responses:
        "200":
          description: Moduli are bias-corrected, and in the CMB frame. While blinded, objects have no mu, and ia is relative to its median.
          content:
            application/json:
              schema:
                type: object
                required: [objects, curves]
                properties:
                  outliersPending: {type: boolean, description: The largest outliers have yet to be found and may be missing.}
                  objects:
                    type: array
                    items:
                      type: object
                      required: [survey, id, z, residual, posteriorPIa]
                      properties:
                        survey: {type: string}
                        id: {type: string}
                        z: {type: number}
                        mu: {type: number}
                        residual: {type: number}
                        posteriorPIa: {type: number}
                  curves:
                    type: array
                    items:
                      type: object
                      required: [z, ia, offsets]
                      properties:
                        z: {type: number}
                        ia: {$ref: "#/components/schemas/band"}
                        offsets: {type: array, description: Of each contaminant population., items: {$ref: "#/components/schemas/band"}}
        default: {$ref: "#/components/responses/error"}
  /api/samples:
    get:
      summary: Equally weighted samples of two parameters
      parameters:
        - {name: x, in: query, required: true, schema: {type: string}, example: omega_m}
        - {name: "y", in: query, required: true, schema: {type: string}, example: h0}
      responses:
        "200":
          description: Pairs, for each analysis that has both.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {type: array, items: {type: array, minItems: 2, maxItems: 2, items: {type: number}}}
        default: {$ref: "#/components/responses/error"}
  /api/waiting:
    get:
      summary: Objects that have no detection, over all replicas that assemble
      parameters:
        - {name: lack, in: query, description: List only those that lack this., schema: {type: string}}
        - {name: after, in: query, description: The last page's next., schema: {type: string}}
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: How many lack each thing, and one page of them.
          content:
            application/json:
              schema:
                type: object
                required: [objects]
                properties:
                  objects: {type: array, description: Each is as waiting.schema.json describes it., items: {type: object}}
                  next: {type: string, description: "Absent from the last page. A page before that may be short, or empty."}
                  restoring: {type: boolean, description: Present while this replica has yet to read the whole list.}
                additionalProperties: {type: integer}
        default: {$ref: "#/components/responses/error"}
  /api/follow-up:
    get:
      summary: The spectra that would shrink an error the most
      parameters: &follow-up
        - $ref: "#/components/parameters/analysis"
        - {name: parameter, in: query, description: "A free one. The default is w0, or else the first.", schema: {type: string}}
        - {name: since, in: query, description: No supernova that peaked before this MJD is listed as unconfirmed., schema: {type: number}}
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: Two lists, best first.
          content: {application/json: {schema: {$ref: ../schemas/follow-up.schema.json}}}
        default: {$ref: "#/components/responses/error"}
  /api/follow-up.csv:
    get:
      summary: The same lists as a table
      parameters: *follow-up
      responses:
        "200":
          description: A row for each target, with its list and its rank.
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/error"}
  /api/status:
    get:
      summary: The health of this replica and of the stream
      responses:
        "200":
          description: What is not known is left out.
          content:
            application/json:
              schema:
                type: object
                required: [time, role, ready, brokerReachable, waiting, sources, deadLetters, truth]
                properties:
                  time: {type: string, format: date-time}
                  role: {type: string, enum: [restoring, standby, writer, none]}
                  ready: {type: boolean}
                  brokerReachable: {type: boolean}
                  loginRefused: {type: boolean, description: Whether Kafka cannot be reached because the login fails.}
                  building: {type: array, description: The analyses that have no estimate yet., items: {type: string}}
                  failures: {type: object, description: "Why the sampler gave up, by analysis. Only the writer knows.", additionalProperties: {type: string}}
                  lag: {type: integer, description: Offsets of the detections topic that the estimate has not reached.}
                  rate: {type: number, description: "Messages taken in a second, over the last ten."}
                  waiting: {$ref: "#/components/schemas/waiting"}
                  sources: {type: object, description: Whether each can be read., additionalProperties: {type: boolean}}
                  truth: {type: object, description: "The demo's parameters, by name.", additionalProperties: {type: number}}
                  deadLetters:
                    type: array
                    description: The last ten, newest first.
                    items:
                      type: object
                      properties:
                        time: {type: integer, description: In ms since 1970.}
                        reason: {type: string}
                        detail: {type: string}
                        topic: {type: string}
                        partition: {type: string}
                        offset: {type: string}
  /api/events:
    get:
      summary: The status and every estimate, once a second
      responses:
        "200":
          description: >-
            Each event's data is a JSON object with "status", and with "analyses", a list of "estimate", "contaminants",
            "hasSamples", "parameters" (the name, role, group, symbol and caption of each) and "plane" (the pair to draw first).
            Events are skipped for a reader that falls behind.
          content: {text/event-stream: {schema: {type: string}}}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: Needed if the service has a token.}
    basic: {type: http, scheme: basic, description: "Any name, and the token as the password."}
  parameters:
    analysis: {name: analysis, in: query, schema: {type: string, default: main}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
  schemas:
    notable:
      type: array
      items:
        type: object
        required: [survey, id, z, residual, pull, posteriorPIa, parameter, influence]
        properties:
          survey: {type: string}
          id: {type: string}
          z: {type: number}
          residual: {type: number}
          pull: {type: number}
          pIa: {type: number}
          posteriorPIa: {type: number}
          parameter: {type: string, description: The one that it moves most.}
          influence: {type: number, description: In that parameter's standard deviations.}
    band: {type: array, description: "The 68% interval's lower end, the median, and its upper end.", minItems: 3, maxItems: 3, items: {type: number}}
    waiting: {type: object, additionalProperties: {type: integer}}
  responses:
    error:
      description: 400 for a bad request, 401 without the token, 404 for an unknown name, and 503 while there is no answer yet.
      content: {application/json: {schema: {type: object, required: [error], properties: {error: {type: string}}}}}
