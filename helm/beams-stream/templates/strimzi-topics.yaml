{{- if .Values.strimzi.enabled }}
{{- $shares := default 6 (get .Values.config "observation-partitions") }}
{{- $partitions := dict "detections" (default 1 .Values.config.partitions) "observations" $shares "galaxies" $shares "assemble-positions" $shares }}
{{- range $topic, $configuration := .Files.Get "files/topics.yaml" | fromYaml }}
---
apiVersion: {{ $.Values.strimzi.apiVersion }}
kind: KafkaTopic
metadata:
  name: {{ include "beams.name" $ }}-{{ $topic }}
  namespace: {{ default $.Release.Namespace $.Values.strimzi.namespace | quote }}
  labels: {{- include "beams.labels" $ | nindent 4 }}
    strimzi.io/cluster: {{ required "strimzi.cluster is needed" $.Values.strimzi.cluster | quote }}
  annotations:
    # Deleting the resource would delete the topic, and the catalogue with it.
    helm.sh/resource-policy: keep
spec:
  topicName: {{ $.Values.kafka.topicPrefix }}.{{ $topic }}
  partitions: {{ default 1 (get $partitions $topic) }}
  replicas: {{ $.Values.strimzi.replicas }}
  config: {{ toJson $configuration }}
{{- end }}
{{- end }}
