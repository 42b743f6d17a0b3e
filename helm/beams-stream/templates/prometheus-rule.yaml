{{- if .Values.prometheusRule.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "beams.name" . }}
  labels: {{- include "beams.labels" . | nindent 4 }}
    {{- with .Values.prometheusRule.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec: {{- .Files.Get "files/alerts.yaml" | replace `job="beams"` (include "beams.job" .) | replace "by (job," "by (namespace, job," | nindent 2 }}
{{- end }}
