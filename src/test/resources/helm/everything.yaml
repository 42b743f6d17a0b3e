image: {repository: registry.example.org/beams-stream, tag: "1", pullSecrets: [registry]}
kafka:
  bootstrapServers: kafka.example.org:9093
  topicPrefix: des
  properties: {security.protocol: SASL_SSL, sasl.mechanism: SCRAM-SHA-512, sasl.username: beams}
  secrets:
    sasl.password: {name: beams-user, key: password}
config: {partitions: 4}
sources:
  fink:
    topics: fink_.*
    profile: fink-rubin
    bootstrapServers: fink.example.org:9093
    group: ours
    registry: https://registry.example.org
    schemas: /mnt/schemas
    properties: {kafka.security.protocol: SASL_PLAINTEXT, kafka.sasl.mechanism: SCRAM-SHA-512, kafka.sasl.username: ours}
    secrets:
      kafka.sasl.password: {name: fink, key: password}
profiles:
  text: |
    extends: rubin
salt3:
  volume:
    image: {reference: registry.example.org/salt3}
plugins:
  volume:
    image: {reference: registry.example.org/plugins}
serviceAccount: {create: true, annotations: {eks.amazonaws.com/role-arn: a-role}}
token: {name: beams, key: token}
blindingKey: {name: beams, key: blinding}
infer: {standby: true}
adapt: {replicas: 2}
assemble: {replicas: 3}
ingress: {enabled: true, host: beams.example.org, className: nginx, tlsSecret: tls, annotations: {a: b}}
networkPolicy:
  enabled: true
  egress:
    - ports: [{port: 9093}]
serviceMonitor: {enabled: true, labels: {release: prometheus}}
prometheusRule: {enabled: true, labels: {release: prometheus}}
grafanaDashboard: {enabled: true}
strimzi: {enabled: true, cluster: kafka}
extraEnv: [{name: JAVA_OPTS, value: -Xss1m}]
extraVolumes: [{name: schemas, configMap: {name: schemas}}]
extraVolumeMounts: [{name: schemas, mountPath: /mnt/schemas}]
podAnnotations: {a: b}
nodeSelector: {pool: science}
tolerations: [{key: science, operator: Exists}]
affinity:
  nodeAffinity: {}
