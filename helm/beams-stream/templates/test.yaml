apiVersion: v1
kind: Pod
metadata:
  name: {{ include "beams.name" . }}-test
  labels: {{- include "beams.hookLabels" (list . "test") | nindent 4 }}
  annotations:
    helm.sh/hook: test
    # It stays, for helm test --logs.
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  {{- include "beams.podSettings" . | nindent 2 }}
  containers:
    - name: beams
      {{- include "beams.containerSettings" . | nindent 6 }}
      args: [status, "http://{{ include "beams.name" . }}:{{ .Values.service.port }}", --wait=120]
      {{- with .Values.token }}
      env: {{- include "beams.secret" (list "token" .) | nindent 8 }}
      {{- end }}
      resources:
        requests: {cpu: 100m, memory: 256Mi}
        limits: {memory: 256Mi}
