# Prometheus alerts about the platform itself. Alerts about instruments go to the webhook.
# Every Gateway reports the same fleet-wide gauges, hence max().
groups:
  - name: retention
    rules:
      - alert: RetentionNotReporting
        expr: absent(retention_runs_pending)
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: No Gateway reports. The Gateways, PostgreSQL or the collector are down.
      - alert: RetentionEventsLost
        expr: max(retention_audit_losses) > 0
        labels: {severity: critical}
        annotations:
          summary: "A failover or a restore has lost events: retention audit losses"
      - alert: RetentionBrokerDown
        expr: max(retention_broker_up) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: RabbitMQ does not answer. Files are still taken, and wait.
      - alert: RetentionBrokerAlarm
        expr: max(retention_broker_alarm) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: RabbitMQ is short of memory or disk, and takes no messages. Files are still taken, and wait.
      - alert: RetentionNoSilo
        expr: max(retention_silos) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No process has the role instruments, so samples get no ladder.
      - alert: RetentionQueueUnserved
        expr: max by (queue) (retention_queue_consumers) == 0 and max by (queue) (retention_queue_depth) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Messages wait in {{ $labels.queue }}, and its service is not running."
      - alert: RetentionRunsWaiting
        expr: max by (status) (retention_runs_oldest_seconds) > 300
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A run has been {{ $labels.status }} for {{ $value | humanizeDuration }}. Check the next service, or add copies of it."
      - alert: RetentionOutboxStuck
        expr: max(retention_outbox_oldest_seconds) > 120
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: Messages do not reach RabbitMQ. Check its memory and disk alarms.
      - alert: RetentionRunsParked
        expr: max(retention_runs_parked) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} runs wait for a person: retention runs --status parked"
      - alert: RetentionAlertsUndelivered
        expr: max(retention_alerts_failing) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Instruments' alerts do not reach an e-mail address or webhook: retention site show"
      - alert: RetentionStepsFailing
        expr: >
          sum by (step) (rate(retention_step_duration_seconds_count{outcome=~"faulted|interrupted"}[10m]))
          > 0.05 * sum by (step) (rate(retention_step_duration_seconds_count[10m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "More than 5% of the attempts at {{ $labels.step }} break. Its log has the cause."
      - alert: RetentionOverloaded
        expr: sum(rate(retention_uploads_turned_away_total[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The Gateway keeps turning files away. They wait in the agents' spools.
