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
  replicas: {{ $replicas }}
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
      containers:
        - name: beams
          image: {{ printf "%s:%s" .Values.image.repository (default .Chart.AppVersion .Values.image.tag) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [serve, --roles={{ $role }}, --config=/etc/beams/beams.properties, --host=0.0.0.0, --port=8080]
          env:
            - name: JAVA_HEAP_PERCENT
              value: "65"
            {{- if .Values.plugins.volume }}
            - name: BEAMS_PLUGINS
              value: /mnt/plugins
            {{- end }}
            {{- with .Values.token }}
            {{- include "beams.secret" (list "token" .) | nindent 12 }}
            {{- end }}
            {{- with ternary .Values.blindingKey dict (eq $role "infer") }}
            {{- include "beams.secret" (list "blinding.key" .) | nindent 12 }}
            {{- end }}
            {{- range $key, $secret := .Values.kafka.secrets }}
            {{- include "beams.secret" (list (print "kafka." $key) $secret) | nindent 12 }}
            {{- end }}
            {{- range $name, $source := ternary .Values.sources dict (eq $role "adapt") }}
            {{- range $key, $secret := $source.secrets }}
            {{- include "beams.secret" (list (printf "source.%s.%s" $name $key) $secret) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with .Values.extraEnv }}{{ toYaml . | nindent 12 }}{{ end }}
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
          resources: {{ toJson (get .Values $role).resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/beams, readOnly: true}
            - {name: tmp, mountPath: /tmp}
            {{- if eq $role "assemble" }}
            - {name: salt3, mountPath: /mnt/salt3, readOnly: true}
            {{- if .Values.dustMap.volume }}
            - {name: dust, mountPath: /mnt/dust, readOnly: true}
            {{- end }}
            {{- end }}
            {{- if .Values.plugins.volume }}
            - {name: plugins, mountPath: /mnt/plugins, readOnly: true}
            {{- end }}
            {{- with .Values.extraVolumeMounts }}{{ toYaml . | nindent 12 }}{{ end }}
      volumes:
        - name: config
          configMap: {name: {{ include "beams.name" . }}}
        - name: tmp
          emptyDir: {}
        {{- if eq $role "assemble" }}
        - name: salt3
          {{- toYaml .Values.salt3.volume | nindent 10 }}
        {{- with .Values.dustMap.volume }}
        - name: dust
          {{- toYaml . | nindent 10 }}
        {{- end }}
        {{- end }}
        {{- with .Values.plugins.volume }}
        - name: plugins
          {{- toYaml . | nindent 10 }}
        {{- end }}
        {{- with .Values.extraVolumes }}{{ toYaml . | nindent 8 }}{{ end }}
{{- end }}
{{- end }}
