{{- range $role, $replicas := include "beams.roles" . | fromYaml }}
{{- with $ }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "beams.name" . }}-{{ $role }}
  labels: {{- include "beams.labels" . | nindent 4 }}
    app.kubernetes.io/component: {{ $role }}
spec:
  {{- if not ((get .Values $role).autoscaling).enabled }}
  replicas: {{ $replicas }}
  {{- end }}
  # A new pod loads the state and stands by before an old one goes.
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {{- include "beams.selector" . | nindent 6 }}
      app.kubernetes.io/component: {{ $role }}
  template:
    metadata:
      labels: {{- include "beams.labels" . | nindent 8 }}
        app.kubernetes.io/component: {{ $role }}
      annotations:
        checksum/config: {{ include (print .Template.BasePath "/configmap.yaml") . | sha256sum | quote }}
        {{- with .Values.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      {{- with include "beams.serviceAccount" . }}
      serviceAccountName: {{ quote . }}
      {{- end }}
      {{- include "beams.podSettings" . | nindent 6 }}
      {{- if .Values.affinity }}
      affinity: {{ toJson .Values.affinity }}
      {{- else }}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {{- include "beams.selector" . | nindent 20 }}
                    app.kubernetes.io/component: {{ $role }}
      {{- end }}
      {{- include "beams.rolePod" (list . $role "serve" (include "beams.name" .)) | nindent 6 }}
{{- end }}
{{- end }}
