# Each alert has an entry in docs/runbook.md. The chart narrows the job to its own release.
groups:
  - name: beams-stream
    rules:
      - alert: BeamsNoWriter
        expr: absent(beams_role{job="beams",role="writer"} == 1)
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "No replica is inferring, so the estimate is not being updated."}
      - alert: BeamsBrokerUnreachable
        expr: beams_broker_up{job="beams"} == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "A replica cannot reach Kafka."}
      - alert: BeamsStalled
        expr: beams_checkpoint_age_seconds{job="beams"} > 900 and beams_lag_messages{job="beams"} > 0
        for: 15m
        labels: {severity: critical}
        annotations: {summary: "Detections are waiting, and nothing is being committed."}
      - alert: BeamsFallingBehind
        expr: beams_lag_messages{job="beams"} > 10000 and delta(beams_lag_messages{job="beams"}[15m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations: {summary: "Detections come faster than they are taken in."}
      - alert: BeamsRecoveringOften
        expr: increase(beams_recoveries_total{job="beams"}[1h]) > 5
        labels: {severity: warning}
        annotations: {summary: "A replica keeps starting again from its last commit."}
      - alert: BeamsSourceDown
        expr: beams_source_up{job="beams"} == 0
        for: 30m
        labels: {severity: warning}
        annotations: {summary: "An alert stream cannot be read."}
      - alert: BeamsDeadLetters
        expr: sum by (job, reason) (increase(beams_dead_letters_total{job="beams"}[1h])) > 10
        labels: {severity: warning}
        annotations: {summary: "Messages are being refused."}
      - alert: BeamsDrift
        expr: max by (job, analysis) (beams_drift_alarm{job="beams"}) == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Recent supernovae do not fit the running posterior."}
      - alert: BeamsPoorMixing
        expr: min by (job, analysis) (beams_refresh_moved_ratio{job="beams"}) < 0.5
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "Refreshes move too few particles for the error bars to be trusted."}
      - alert: BeamsSamplerFailed
        expr: max by (job, analysis) (beams_analysis_failed{job="beams"}) == 1
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The sampler has given up on an analysis, whose estimate is old or missing."}
      - alert: BeamsCatalogueNearlyFull
        expr: beams_catalogue_objects{job="beams"} / beams_catalogue_limit_objects{job="beams"} > 0.9
        labels: {severity: warning}
        annotations: {summary: "New objects will soon be refused."}
      - alert: BeamsHeapNearlyFull
        expr: jvm_memory_usage_after_gc{job="beams",area="heap"} > 0.85
        for: 30m
        labels: {severity: warning}
        annotations: {summary: "A replica is close to running out of memory."}
