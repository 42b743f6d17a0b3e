apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "beams.name" . }}
  labels: {{- include "beams.labels" . | nindent 4 }}
data: {{- include "beams.settings" . }}
