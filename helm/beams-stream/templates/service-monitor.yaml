{{- if .Values.serviceMonitor.enabled }}
# The main Service has only the pods that infer and are ready.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "beams.name" . }}-metrics
  labels: {{- include "beams.labels" . | nindent 4 }}
    app.kubernetes.io/component: metrics
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "beams.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "beams.name" . }}
  labels: {{- include "beams.labels" . | nindent 4 }}
    {{- with .Values.serviceMonitor.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels: {{- include "beams.selector" . | nindent 6 }}
      app.kubernetes.io/component: metrics
  endpoints:
    - port: http
      path: /q/metrics
      interval: {{ .Values.serviceMonitor.interval }}
      relabelings:
        - {action: replace, targetLabel: job, replacement: {{ include "beams.name" . }}}
      {{- with .Values.token }}
      authorization:
        credentials: {{ toJson . }}
      {{- end }}
{{- end }}
