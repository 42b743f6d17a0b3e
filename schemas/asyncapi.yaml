asyncapi: 3.0.0
info:
  title: beams-stream
  version: 0.1.0
  description: |
    Live supernova cosmology by BEAMS. Outputs are written in transactions, so read them with
    isolation.level=read_committed. Addresses are shown with the default prefix, "beams".
  license:
    name: Apache-2.0
defaultContentType: application/json
servers:
  local:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The broker that "beams broker" starts.
channels:
  observations:
    address: beams.observations
    description: >-
      Any number of partitions, in any order. The adapt role and "beams load" write it, and so may you. A message with the field
      zoneAnswer is the assemble role's own, and other readers can pass it over.
    messages:
      observation:
        payload:
          $ref: ./observation.schema.json
  detections:
    address: beams.detections
    description: >-
      Any number of partitions. JSON, or Avro under detection.avsc. A record with no value removes the object last sent
      under its key.
    messages:
      detection:
        payload:
          $ref: ./detection.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: Optional. survey/id keeps an object's messages in order.
  estimates:
    address: beams.estimates
    description: One message for each analysis after each batch.
    messages:
      estimate:
        payload:
          $ref: ./estimate.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: The analysis.
  contaminants:
    address: beams.contaminants
    description: One message beside each estimate.
    messages:
      contaminants:
        payload:
          $ref: ./contaminants.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: The analysis.
  memberships:
    address: beams.memberships
    description: Compacted. A record with no value means that the object has left the analysis.
    messages:
      membership:
        payload:
          $ref: ./membership.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: analysis/survey/id
  galaxies:
    address: beams.galaxies
    description: Any number of partitions, in any order. A record with no value withdraws the galaxy that its key names.
    messages:
      galaxy:
        payload:
          $ref: ./galaxy.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: Optional. The galaxy's id.
  waiting:
    address: beams.waiting
    description: Compacted. A record with no value means that the object has a detection, or has expired.
    messages:
      waiting:
        payload:
          $ref: ./waiting.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: survey/id
  lightCurves:
    address: beams.light-curves
    description: Compacted. A record with no value means that the object's detection has been retracted, or has no fit.
    messages:
      lightCurve:
        payload:
          $ref: ./light-curve.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: survey/id
  followUp:
    address: beams.follow-up
    description: The main analysis's lists, at most every ten seconds, and outside the transactions.
    messages:
      followUp:
        payload:
          $ref: ./follow-up.schema.json
        bindings:
          kafka:
            key:
              type: string
              description: The analysis.
  deadLetters:
    address: beams.dead-letters
    description: Messages that could not be used, with their original key and value.
    messages:
      deadLetter:
        contentType: application/octet-stream
        headers:
          $ref: ./dead-letter.schema.json
        payload:
          type: string
          format: binary
operations:
  receiveObservations:
    action: receive
    channel:
      $ref: '#/channels/observations'
  receiveDetections:
    action: receive
    channel:
      $ref: '#/channels/detections'
  sendEstimates:
    action: send
    channel:
      $ref: '#/channels/estimates'
  sendContaminants:
    action: send
    channel:
      $ref: '#/channels/contaminants'
  sendMemberships:
    action: send
    channel:
      $ref: '#/channels/memberships'
  receiveGalaxies:
    action: receive
    channel:
      $ref: '#/channels/galaxies'
  sendWaiting:
    action: send
    channel:
      $ref: '#/channels/waiting'
  sendLightCurves:
    action: send
    channel:
      $ref: '#/channels/lightCurves'
  sendFollowUp:
    action: send
    channel:
      $ref: '#/channels/followUp'
  sendDeadLetters:
    action: send
    channel:
      $ref: '#/channels/deadLetters'
