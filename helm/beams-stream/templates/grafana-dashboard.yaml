{{- if .Values.grafanaDashboard.enabled }}
{{- $release := printf "%s/%s" .Release.Namespace (include "beams.name" .) }}
{{- $job := include "beams.job" . | replace `"` `\"` }}
{{- $dashboard := .Files.Get "files/grafana.json" | replace `job=\"beams\"` $job | fromJson }}
{{- $_ := set $dashboard "title" (print "beams-stream " $release) }}
{{- $_ := set $dashboard "uid" (sha1sum $release) }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "beams.name" . }}-grafana
  labels: {{- include "beams.labels" . | nindent 4 }}
    {{- with .Values.grafanaDashboard.labels }}{{ toYaml . | nindent 4 }}{{ end }}
data:
  {{ $release | replace "/" "-" }}.json: {{ toRawJson $dashboard | quote }}
{{- end }}
