{{/* The data of the ConfigMap that the pods mount at /etc/beams. */}}
{{- define "beams.settings" }}
{{- $keys := dict "bootstrap-servers" .Values.kafka.bootstrapServers "topic-prefix" .Values.kafka.topicPrefix }}
{{- range $key, $value := .Values.kafka.properties }}
{{- $_ := set $keys (print "kafka." $key) $value }}
{{- end }}

{{- range $name, $options := .Values.analyses }}
{{- $_ := set $keys "analysis" (append (default list $keys.analysis) (print $name " " $options)) }}
{{- end }}

{{- range $name, $source := .Values.sources }}
{{- $profile := ternary (printf "/etc/beams/%s.yaml" $source.profile) $source.profile (hasKey $.Values.profiles $source.profile) }}
{{- $words := list $name "--topics" $source.topics "--profile" $profile }}
{{- range $option := list "bootstrapServers" "group" "registry" "schemas" }}
{{- with get $source $option }}{{ $words = concat $words (list (print "--" (kebabcase $option)) .) }}{{ end }}
{{- end }}
{{- if $source.skipBacklog }}{{ $words = append $words "--skip-backlog" }}{{ end }}
{{- $_ := set $keys "source" (append (default list $keys.source) (join " " $words)) }}
{{- range $key, $value := $source.properties }}
{{- $_ := set $keys (printf "source.%s.%s" $name $key) $value }}
{{- end }}
{{- end }}

{{- if .Values.salt3.volume }}
{{- $_ := set $keys "model" (print "/mnt/salt3/" .Values.salt3.model) }}
{{- if .Values.salt3.bandpasses }}
{{- $_ := set $keys "bandpasses" (print "/mnt/salt3/" .Values.salt3.bandpasses) }}
{{- end }}
{{- $kcor := list }}
{{- range .Values.salt3.kcor }}
{{- $kcor = append $kcor (regexReplaceAll "^([^=]*=)?(.+)$" . "${1}/mnt/salt3/${2}") }}
{{- end }}
{{- if $kcor }}
{{- $_ := set $keys "kcor" (join ";" $kcor) }}
{{- end }}
{{- else if include "beams.assembles" . }}
{{- $_ := set $keys "model" "salt3" }}
{{- end }}
{{- if include "beams.assembles" . }}
{{- $_ := set $keys "state-dir" "/tmp/stores" }}
{{- end }}

{{- if (.Values.dustMap).volume }}
{{- $_ := set $keys "dust-map" (clean (print "/mnt/dust/" .Values.dustMap.path)) }}
{{- else if has "planck-dust" (default list (.Values.data).sets) }}
{{- $_ := set $keys "dust-map" "planck-dust" }}
{{- end }}

{{- if .Values.biascor }}
{{- $_ := set $keys "biascor" "/etc/beams/biascor.json" }}
{{- end }}

{{- range $key, $value := .Values.config }}
{{- if eq $key "token" }}{{ fail "a ConfigMap is no place for config.token: name a Secret under token" }}{{ end }}
{{- if eq $key "blinding-key" }}{{ fail "a ConfigMap is no place for config.blinding-key: name a Secret under blindingKey" }}{{ end }}
{{- $_ := set $keys $key $value }}
{{- end }}
  beams.properties: |
    {{- range $key, $value := $keys }}
    {{ include "beams.property" (list $key $value) }}
    {{- end }}
  {{- range $name, $profile := .Values.profiles }}
  {{ $name }}.yaml: {{ ternary $profile (toYaml $profile) (kindIs "string" $profile) | toJson }}
  {{- end }}
  {{- with .Values.biascor }}
  biascor.json: {{ toJson . }}
  {{- end }}
  {{- range $name, $text := .Values.files }}
  {{ $name | quote }}: {{ $text | toJson }}
  {{- end }}
{{- end }}
