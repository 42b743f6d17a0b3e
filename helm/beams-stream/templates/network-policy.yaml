{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "beams.name" . }}
  labels: {{- include "beams.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "beams.selector" . | nindent 6 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  ingress:
    - from: {{ toJson .Values.networkPolicy.from }}
      ports: [{port: http}]
    - from:
        - podSelector:
            matchLabels: {{- include "beams.hookLabels" (list . "test") | nindent 14 }}
      ports: [{port: http}]
  {{- with .Values.networkPolicy.egress }}
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
