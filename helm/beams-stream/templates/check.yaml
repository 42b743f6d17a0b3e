{{- if not .Values.skipCheck }}
{{- $name := printf "%s-check" (include "beams.name" . | trunc 48 | trimSuffix "-") }}
# A hook runs before the release's own ConfigMap is changed, so it has a copy of the new one.
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}
  labels: {{- include "beams.hookLabels" (list . "check") | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
data: {{- include "beams.settings" . }}
{{- range $role, $replicas := include "beams.roles" . | fromYaml }}
{{- with $ }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ $name }}-{{ $role }}
  labels: {{- include "beams.hookLabels" (list . "check") | nindent 4 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
    helm.sh/hook-output-log-policy: hook-failed
spec:
  backoffLimit: 0
  # A failed check stays for a day, so that its log can be read.
  ttlSecondsAfterFinished: 86400
  template:
    metadata:
      labels: {{- include "beams.hookLabels" (list . "check") | nindent 8 }}
      annotations: {{ toJson .Values.podAnnotations }}
    spec:
      restartPolicy: Never
      {{- /* An account that the chart creates does not exist yet. */}}
      {{- if and .Values.serviceAccount.name (not .Values.serviceAccount.create) }}
      serviceAccountName: {{ quote .Values.serviceAccount.name }}
      {{- end }}
      {{- with .Values.affinity.nodeAffinity }}
      affinity: {nodeAffinity: {{ toJson . }}}
      {{- end }}
      {{- include "beams.podSettings" . | nindent 6 }}
      {{- include "beams.rolePod" (list . $role "check" $name) | nindent 6 }}
{{- end }}
{{- end }}
{{- end }}
