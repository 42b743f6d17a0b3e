image:
  # Build it from docker/Dockerfile, and push it to a registry of your own.
  repository: beams-stream
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

kafka:
  bootstrapServers: kafka:9092
  topicPrefix: beams
  # For Kafka's clients, as in security.protocol: SASL_SSL.
  properties: {}
  # The same from Secrets, as in sasl.password: {name: my-user, key: password}.
  secrets: {}

# Keys of docs/configuration.md without "beams.", as in cosmology: flat-lcdm. A repeatable option takes a list.
config: {}

# Further analyses by name, as in wcdm: --cosmology flat-wcdm.
analyses: {}

# Alert streams by name. With any, the adapt role is deployed.
#   ampel:
#     topics: my-topic-.*
#     profile: ampel               # built in, a name under profiles, or a path
#     bootstrapServers: host:9093  # default: the cluster above
#     group: my-group
#     registry: https://host
#     schemas: /mnt/schemas
#     skipBacklog: true
#     properties: {kafka.security.protocol: SASL_SSL}
#     secrets: {kafka.sasl.password: {name: ampel, key: password}}
sources: {}

# Profiles of your own by name, each as YAML or as text.
profiles: {}

# What beams biascor prints, as text: --set-file biascor=biascor.json
biascor: ""

# Small text files by name, such as a bias table. Each appears as /etc/beams/NAME.
files: {}

# Public data sets that each pod fetches before it starts. Give a proxy as https_proxy in extraEnv.
data:
  # Names that beams download lists. With salt3, the assemble role is deployed and uses that model, and with planck-dust it
  # uses that map. Others are for config, as in bao: desi.
  sets: []
  # A server that has the files in GitHub's place.
  mirror: ""
  # Any volume source that the pods can write to. A file that it already holds is not fetched again. Default: an emptyDir.
  volume: {}

# A model of your own, in place of the data set salt3.
salt3:
  # Any volume source, such as {persistentVolumeClaim: {claimName: salt3}}. With one, the assemble role is deployed.
  # The model is too large for a ConfigMap, and so for these values.
  volume: {}
  # Folders within it.
  model: model
  # Empty if the calibration files have every band.
  bandpasses: bandpasses
  # SNANA's calibration files within it, each as FILE or SURVEYS=FILE.
  kcor: []

dustMap:
  # Any volume source, for the assemble role. With one, objects that have a position and no mwebv take it from the map.
  volume: {}
  # The file within it, or the folder of SFD's pair.
  path: .

plugins:
  # Any volume source with jars for Kafka's clients at its top, such as the login module for Amazon MSK.
  volume: {}

# The pods' identity, for clouds that give Kafka's login to one.
serviceAccount:
  create: false
  # Default: the release's if it is created, and otherwise the namespace's default account.
  name: ""
  # As in eks.amazonaws.com/role-arn: ARN.
  annotations: {}

# The Secret that holds a token for the dashboard, the API and the metrics, as {name: beams, key: token}.
token: {}

# The Secret that holds the blinding key, as {name: beams, key: blinding-key}. Only the infer role gets it.
# To unblind, remove this and set config.unblind to true.
blindingKey: {}

# The heap is 65% of the memory limit.
infer:
  # A second replica, which serves the API and takes over when the writer goes.
  standby: false
  resources:
    requests: {cpu: "2", memory: 2Gi}
    limits: {memory: 2Gi}
adapt:
  replicas: 1
  # By the use of CPU, in place of replicas. Pods beyond the number of partitions would be idle.
  autoscaling: {enabled: false, minReplicas: 1, maxReplicas: 4, targetCPUUtilizationPercentage: 70}
  resources:
    requests: {cpu: 500m, memory: 1Gi}
    limits: {memory: 1Gi}
assemble:
  replicas: 1
  autoscaling: {enabled: false, minReplicas: 1, maxReplicas: 6, targetCPUUtilizationPercentage: 70}
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}

# Before an install or an upgrade, a Job runs beams check for each role. This leaves that out.
skipCheck: false

# Lets one pod of each role go at a time.
disruptionBudget: true

service:
  type: ClusterIP
  port: 80

ingress:
  enabled: false
  host: ""
  className: ""
  annotations: {}
  tlsSecret: ""

networkPolicy:
  enabled: false
  # The peers that may reach the pods: your ingress controller and Prometheus. Default: this namespace.
  from:
    - podSelector: {}
  # Rules for Kafka, the sources and registries; DNS is added. Default: no limit.
  egress: []

serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}
# A ConfigMap for Grafana's dashboard sidecar.
grafanaDashboard:
  enabled: false
  labels: {grafana_dashboard: "1"}

# KafkaTopic resources. Without them the service creates its topics itself.
strimzi:
  enabled: false
  # Before Strimzi 0.49: kafka.strimzi.io/v1beta2.
  apiVersion: kafka.strimzi.io/v1
  cluster: ""
  # Where the topic operator looks. Default: the release's.
  namespace: ""
  replicas: 3

# For every pod.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []
podAnnotations: {}
nodeSelector: {}
tolerations: []
# Default: prefer to spread each role's pods over nodes.
affinity: {}
# Set runAsUser and fsGroup to null where the platform assigns them.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
