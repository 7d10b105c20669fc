# The OpenTelemetry collector of docker-compose.yml. It offers the metrics to Prometheus on port 8889.
# Traces and logs are only counted: add the exporter of your own tracing and logging systems to their pipelines.
receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 0.0.0.0:4317

processors:
  memory_limiter:
    check_interval: 1s
    limit_mib: 400
  batch: {}

exporters:
  prometheus:
    endpoint: 0.0.0.0:8889
    # A dead process's gauges must not go on looking well.
    metric_expiration: 1m
  debug:
    verbosity: basic

service:
  pipelines:
    metrics:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [prometheus]
    traces:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [debug]
    logs:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [debug]
