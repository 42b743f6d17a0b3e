{{/* Short enough for the longest suffix to fit a 63-character name. */}}
{{- define "beams.name" -}}
{{- ternary .Release.Name (printf "%s-beams" .Release.Name) (contains "beams" .Release.Name) | trunc 50 | trimSuffix "-" -}}
{{- end -}}

{{- define "beams.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "beams.labels" -}}
{{ include "beams.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{/* From the root and a hook's name. They match none of the selectors of the service's own pods. */}}
{{- define "beams.hookLabels" -}}
app.kubernetes.io/name: {{ (first .).Chart.Name }}-{{ last . }}
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- end -}}

{{/* Empty for the namespace's default. */}}
{{- define "beams.serviceAccount" -}}
{{- default (ternary (include "beams.name" .) "" .Values.serviceAccount.create) .Values.serviceAccount.name -}}
{{- end -}}

{{/* Empty unless the pods have a model to fit light curves with. */}}
{{- define "beams.assembles" -}}
{{- if or .Values.salt3.volume (has "salt3" (default list (.Values.data).sets)) }}true{{ end -}}
{{- end -}}

{{/* The replicas of each role that is deployed, as YAML. */}}
{{- define "beams.roles" -}}
infer: {{ ternary 2 1 .Values.infer.standby }}
{{- if .Values.sources }}
adapt: {{ .Values.adapt.replicas }}
{{- end }}
{{- if include "beams.assembles" . }}
assemble: {{ .Values.assemble.replicas }}
{{- end }}
{{- end -}}

{{/* One line of a properties file, from a key and a value. Helm would write a large whole number as 2e+07. */}}
{{- define "beams.property" -}}
{{- $value := last . -}}
{{- if kindIs "slice" $value -}}
{{- $withCommas := (list "compared-forms" "confirmed-surveys" "ignore-columns" "phase-range" "prefer-classifiers" "roles" "spline-redshifts" "wavelength-range") -}}
{{- $value = join (ternary "," ";" (has (first .) $withCommas)) $value -}}
{{- else if not (kindIs "string" $value) -}}
{{- $value = toJson $value -}}
{{- end -}}
beams.{{ first . }}={{ $value | replace "\\" "\\\\" | replace "\n" "\\n" }}
{{- end -}}

{{/* One environment variable, from a key and the Secret that holds its value. */}}
{{- define "beams.secret" -}}
- name: BEAMS_{{ first . | upper | replace "." "_" }}
  valueFrom:
    secretKeyRef:
      name: {{ (last .).name | quote }}
      key: {{ (last .).key | quote }}
{{- end -}}

{{/* The labels that the ServiceMonitor gives this release's metrics. */}}
{{- define "beams.job" -}}
job="{{ include "beams.name" . }}",namespace="{{ .Release.Namespace }}"
{{- end -}}
