apiVersion: v2
name: beams-stream
description: Live supernova cosmology on Kafka
type: application
version: 0.1.0
appVersion: 0.1.0
