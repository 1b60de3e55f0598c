# Example rules for Prometheus. They expect each node's LINTEL_MANAGEMENT_PORT in a job "lintel".
groups:
  - name: lintel
    rules:
      - alert: LintelNodeDown
        expr: up{job="lintel"} == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: LintelFailingRequests
        expr: >-
          sum(rate(http_server_requests_seconds_count{job="lintel", status=~"5.."}[5m]))
          / sum(rate(http_server_requests_seconds_count{job="lintel"}[5m])) > 0.01
        for: 5m
        labels: {severity: page}
        annotations:
          summary: More than one request in a hundred fails. See the log.

      - alert: LintelSlowTokens
        expr: >-
          histogram_quantile(0.95, sum by (le)
            (rate(http_server_requests_seconds_bucket{job="lintel", route="/oauth2/token"}[5m]))) > 0.1
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: One token in twenty takes longer than 100 ms.

      - alert: LintelDatabasePoolExhausted
        expr: hikaricp_connections_pending{job="lintel"} > 0
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: Requests keep waiting for a database connection.

      - alert: LintelCannotSign
        expr: lintel_signing_key_usable == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "The {{ $labels.algorithm }} key cannot sign. See docs/operating/signing-keys.md."

      - alert: LintelKeyNotRotated
        # A day past the default of LINTEL_KEY_ROTATION.
        expr: max by (algorithm) (lintel_signing_key_age_seconds) > 91 * 86400
        labels: {severity: ticket}
        annotations:
          summary: "The {{ $labels.algorithm }} key is overdue for rotation."

      - alert: LintelManyFailedSignIns
        expr: sum(rate(lintel_events_total{action="signin.failed"}[10m])) > 5
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: Someone may be trying passwords. See the audit trail.

      - alert: LintelJobFailing
        expr: lintel_job_failing == 1
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "The job \"{{ $labels.name }}\" keeps failing. See the log."

      - alert: LintelEventsHeldUp
        expr: max(lintel_audit_outbox) > 10000 or (max(min_over_time(lintel_audit_outbox[5m])) > 0 and max(delta(lintel_audit_chain_length[5m])) == 0)
        for: 5m
        labels: {severity: page}
        annotations:
          summary: Records are not being chained, and no events go out.

      - alert: LintelAuditChainShrank
        expr: resets(lintel_audit_chain_length[1h]) > 0
        labels: {severity: page}
        annotations:
          summary: The audit trail was set back. Run "lintel audit verify".

      - alert: LintelAuditRecordsDropped
        expr: increase(lintel_audit_dropped_total[10m]) > 0
        labels: {severity: ticket}
        annotations:
          summary: Issued tokens went unrecorded.

      - alert: LintelAuditNotPurged
        # A week past the default of LINTEL_AUDIT_RETENTION.
        expr: max(lintel_audit_oldest_age_seconds) > 372 * 86400
        labels: {severity: ticket}
        annotations:
          summary: Old records are being kept. Run "lintel audit purge".

      - alert: LintelDeadLetters
        expr: max(delta(lintel_deliveries{state="dead"}[1h])) > 0
        labels: {severity: ticket}
        annotations:
          summary: Events for a webhook or topic were given up. Mend it and replay them.

      - alert: LintelMailFailing
        expr: max(delta(lintel_messages{state="failed"}[1h])) > 0
        labels: {severity: ticket}
        annotations:
          summary: Mail or text messages could not be sent.
      - alert: LintelMailDelayed
        expr: max(lintel_messages_delayed) > 0
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: Mail or text messages are waiting for another attempt. Check the provider's quota and the set-up.
