{{- range $role, $replicas := include "beams.roles" . | fromYaml }}
{{- $scaling := default dict (get $.Values $role).autoscaling }}
{{- if $scaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ include "beams.name" $ }}-{{ $role }}
  labels: {{- include "beams.labels" $ | nindent 4 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ include "beams.name" $ }}-{{ $role }}}
  minReplicas: {{ default 1 $scaling.minReplicas }}
  maxReplicas: {{ required (print $role ".autoscaling.maxReplicas is needed") $scaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ default 70 $scaling.targetCPUUtilizationPercentage }}}
  # Each change moves partitions, and a new pod is busy while it restores its stores. That must not call for yet more pods.
  behavior:
    scaleUp:
      stabilizationWindowSeconds: 180
      policies: [{type: Pods, value: 1, periodSeconds: 180}]
    scaleDown:
      stabilizationWindowSeconds: 900
      policies: [{type: Pods, value: 1, periodSeconds: 300}]
{{- end }}
{{- end }}
