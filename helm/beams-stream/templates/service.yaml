apiVersion: v1
kind: Service
metadata:
  name: {{ include "beams.name" . }}
  labels: {{- include "beams.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "beams.selector" . | nindent 4 }}
    app.kubernetes.io/component: infer
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
