# For promtool. Each rule must stay quiet in the healthy case, and fire in its own.
rule_files: [../../../helm/beams-stream/files/alerts.yaml]
tests:
  - name: a quiet month-old stream with a standby, a backlog that drains, and short upsets
    interval: 1m
    input_series:
      - {series: 'beams_role{job="beams",instance="a",role="writer"}', values: 1x30 0x90}
      - {series: 'beams_role{job="beams",instance="b",role="writer"}', values: 0x33 1x87}
      - {series: 'beams_broker_up{job="beams"}', values: 1x100 0 0 1x18}
      - {series: 'beams_checkpoint_age_seconds{job="beams",instance="a"}', values: 2600000+60x120}
      - {series: 'beams_lag_messages{job="beams",instance="a"}', values: 0x100 1 0x19}
      - {series: 'beams_checkpoint_age_seconds{job="beams",instance="b"}', values: 1x120}
      - {series: 'beams_lag_messages{job="beams",instance="b"}', values: 900000-5000x120}
      - {series: 'beams_recoveries_total{job="beams"}', values: 0x90 2x30}
      - {series: 'beams_source_up{job="beams",source="fink"}', values: 1x100 0x20}
      - {series: 'beams_dead_letters_total{job="beams",reason="malformed"}', values: 500x90 503x30}
      - {series: 'beams_drift_alarm{job="beams",analysis="main"}', values: 0x110 1x10}
      - {series: 'beams_refresh_moved_ratio{job="beams",analysis="main"}', values: 0.9x120}
      - {series: 'beams_analysis_failed{job="beams",analysis="main"}', values: 0x100 1 1 0x18}
      - {series: 'beams_catalogue_objects{job="beams"}', values: 80x120}
      - {series: 'beams_catalogue_limit_objects{job="beams"}', values: 100x120}
      - {series: 'jvm_memory_usage_after_gc{job="beams",area="heap"}', values: 0.6x120}
    promql_expr_test:
      - {expr: 'max_over_time(ALERTS{alertstate="firing"}[2h])', eval_time: 2h, exp_samples: []}
  - name: everything wrong at once
    interval: 1m
    input_series:
      - {series: 'beams_role{job="beams",role="writer"}', values: 0x120}
      - {series: 'beams_broker_up{job="beams"}', values: 0x120}
      - {series: 'beams_checkpoint_age_seconds{job="beams"}', values: 0+60x120}
      - {series: 'beams_analysis_failed{job="beams",analysis="main"}', values: 1x120}
      - {series: 'beams_lag_messages{job="beams"}', values: 0+1000x120}
      - {series: 'beams_recoveries_total{job="beams"}', values: 0+1x120}
      - {series: 'beams_source_up{job="beams",source="fink"}', values: 0x120}
      - {series: 'beams_dead_letters_total{job="beams",reason="malformed"}', values: 0+1x120}
      - {series: 'beams_drift_alarm{job="beams",analysis="main"}', values: 1x120}
      - {series: 'beams_refresh_moved_ratio{job="beams",analysis="main"}', values: 0.2x120}
      - {series: 'beams_catalogue_objects{job="beams"}', values: 95x120}
      - {series: 'beams_catalogue_limit_objects{job="beams"}', values: 100x120}
      - {series: 'jvm_memory_usage_after_gc{job="beams",area="heap"}', values: 0.9x120}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 2h
        exp_samples:
          - {labels: '{alertname="BeamsNoWriter"}', value: 1}
          - {labels: '{alertname="BeamsBrokerUnreachable"}', value: 1}
          - {labels: '{alertname="BeamsStalled"}', value: 1}
          - {labels: '{alertname="BeamsFallingBehind"}', value: 1}
          - {labels: '{alertname="BeamsRecoveringOften"}', value: 1}
          - {labels: '{alertname="BeamsSourceDown"}', value: 1}
          - {labels: '{alertname="BeamsDeadLetters"}', value: 1}
          - {labels: '{alertname="BeamsDrift"}', value: 1}
          - {labels: '{alertname="BeamsPoorMixing"}', value: 1}
          - {labels: '{alertname="BeamsSamplerFailed"}', value: 1}
          - {labels: '{alertname="BeamsCatalogueNearlyFull"}', value: 1}
          - {labels: '{alertname="BeamsHeapNearlyFull"}', value: 1}
