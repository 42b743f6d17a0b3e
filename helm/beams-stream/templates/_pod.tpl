{{/* What every pod of the release has in its spec. */}}
{{- define "beams.podSettings" -}}
automountServiceAccountToken: false
# A Service named beams would otherwise set BEAMS_PORT to a URL.
enableServiceLinks: false
securityContext: {{ toJson .Values.podSecurityContext }}
nodeSelector: {{ toJson .Values.nodeSelector }}
tolerations: {{ toJson .Values.tolerations }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end -}}

{{/* What every container has. */}}
{{- define "beams.containerSettings" -}}
image: {{ printf "%s:%s" .Values.image.repository (default .Chart.AppVersion .Values.image.tag) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end -}}

{{/*
The volumes and containers of a role, from the root, the role, the command and the name of the ConfigMap. The check runs in
the same ones as the service, so that it sees the same files and Secrets.
*/}}
{{- define "beams.rolePod" -}}
{{- $role := index . 1 }}
{{- $command := index . 2 }}
{{- $config := index . 3 }}
{{- with first . }}
{{- $data := default dict .Values.data }}
{{- $sets := default list $data.sets }}
{{- $volumes := dict "plugins" .Values.plugins.volume }}
{{- if eq $role "assemble" }}
{{- $_ := set $volumes "salt3" .Values.salt3.volume }}
{{- $_ := set $volumes "dust" (.Values.dustMap).volume }}
{{- else }}
{{- $sets = without $sets "salt3" "planck-dust" }}
{{- end }}
{{- if $sets }}
{{- $_ := set $volumes "data" (default (dict "emptyDir" dict) $data.volume) }}
{{- end -}}
volumes:
  - name: config
    configMap: {name: {{ $config }}}
  - name: tmp
    emptyDir: {}
  {{- range $name, $source := $volumes }}
  {{- with $source }}
  - name: {{ $name }}
    {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- end }}
  {{- with .Values.extraVolumes }}{{ toYaml . | nindent 2 }}{{ end }}
{{- if $sets }}
initContainers:
  - name: download
    {{- include "beams.containerSettings" . | nindent 4 }}
    args: {{ prepend $sets "download" | toJson }}
    env:
      - {name: BEAMS_DATA_DIR, value: /mnt/data}
      {{- with $data.mirror }}
      - {name: BEAMS_MIRROR, value: {{ quote . }}}
      {{- end }}
      {{- with .Values.extraEnv }}{{ toYaml . | nindent 6 }}{{ end }}
    resources: {{ toJson (get .Values $role).resources }}
    volumeMounts:
      - {name: tmp, mountPath: /tmp}
      - {name: data, mountPath: /mnt/data}
      {{- with .Values.extraVolumeMounts }}{{ toYaml . | nindent 6 }}{{ end }}
{{- end }}
containers:
  - name: beams
    {{- include "beams.containerSettings" . | nindent 4 }}
    args: [{{ $command }}, --roles={{ $role }}, --config=/etc/beams/beams.properties, --host=0.0.0.0, --port=8080]
    env:
      - name: JAVA_HEAP_PERCENT
        value: "65"
      {{- if $volumes.plugins }}
      - name: BEAMS_PLUGINS
        value: /mnt/plugins
      {{- end }}
      {{- if $sets }}
      - name: BEAMS_DATA_DIR
        value: /mnt/data
      {{- end }}
      {{- with .Values.token }}
      {{- include "beams.secret" (list "token" .) | nindent 6 }}
      {{- end }}
      {{- with ternary .Values.blindingKey dict (eq $role "infer") }}
      {{- include "beams.secret" (list "blinding.key" .) | nindent 6 }}
      {{- end }}
      {{- range $key, $secret := .Values.kafka.secrets }}
      {{- include "beams.secret" (list (print "kafka." $key) $secret) | nindent 6 }}
      {{- end }}
      {{- range $name, $source := ternary .Values.sources dict (eq $role "adapt") }}
      {{- range $key, $secret := $source.secrets }}
      {{- include "beams.secret" (list (printf "source.%s.%s" $name $key) $secret) | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with .Values.extraEnv }}{{ toYaml . | nindent 6 }}{{ end }}
    resources: {{ toJson (get .Values $role).resources }}
    volumeMounts:
      - {name: config, mountPath: /etc/beams, readOnly: true}
      - {name: tmp, mountPath: /tmp}
      {{- range $name, $source := $volumes }}
      {{- if $source }}
      - {name: {{ $name }}, mountPath: /mnt/{{ $name }}, readOnly: true}
      {{- end }}
      {{- end }}
      {{- with .Values.extraVolumeMounts }}{{ toYaml . | nindent 6 }}{{ end }}
    {{- if eq $command "serve" }}
    ports:
      - {name: http, containerPort: 8080}
    startupProbe:
      httpGet: {path: /q/health/started, port: http}
      periodSeconds: 2
      timeoutSeconds: 2
      failureThreshold: 90
    livenessProbe:
      httpGet: {path: /q/health/live, port: http}
      timeoutSeconds: 10
      failureThreshold: 6
    readinessProbe:
      httpGet: {path: /q/health/ready, port: http}
      periodSeconds: 5
      timeoutSeconds: 5
    # A pod's address leaves the Service a moment after the pod is told to go, and requests come until then.
    {{- if and (eq $role "infer") (semverCompare ">=1.30-0" .Capabilities.KubeVersion.Version) }}
    lifecycle:
      preStop:
        sleep: {seconds: 3}
    {{- end }}
    {{- end }}
{{- end }}
{{- end -}}
