# The five services, RabbitMQ and SQL Server. Secrets come from .env: see .env.example and docs/deployment.md.

x-settings: &settings
  ConnectionStrings__RabbitMq: amqp://cw:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq:5672/
  ConnectionStrings__SqlServer: Server=sqlserver;Database=cwpipeline;User Id=sa;Password=${SQLSERVER_PASSWORD:?set it in .env};TrustServerCertificate=true
  Cw__Approval: ${APPROVAL:-automatic}
  Cw__Webhook: ${ALERT_WEBHOOK:-}
  Cw__PublicUrl: ${PUBLIC_URL:-}
  Cw__RetentionDays: ${RETENTION_DAYS:-}
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
  OTEL_EXPORTER_OTLP_PROTOCOL: ${OTEL_EXPORTER_OTLP_PROTOCOL:-}
  OTEL_EXPORTER_OTLP_HEADERS: ${OTEL_EXPORTER_OTLP_HEADERS:-}
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: ${OTEL_EXPORTER_OTLP_TRACES_ENDPOINT:-}
  OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: ${OTEL_EXPORTER_OTLP_TRACES_PROTOCOL:-}
  OTEL_EXPORTER_OTLP_TRACES_HEADERS: ${OTEL_EXPORTER_OTLP_TRACES_HEADERS:-}

x-service: &service
  image: cwpipeline:0.3.0
  environment: *settings
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  healthcheck:
    test: [CMD, cw, health]
    interval: 15s
    timeout: 10s
    start_period: 60s
  depends_on:
    rabbitmq:
      condition: service_healthy
    sqlserver:
      condition: service_healthy

services:
  ingestion:
    <<: *service
    # Builds the image that all five run.
    build:
      context: .
      dockerfile: infra/Dockerfile
      args:
        COMMIT: ${COMMIT:-}
    command: [serve, --role, ingestion, --scenario, /scenario]
    environment:
      <<: *settings
      Cw__Schedule: ${SCHEDULE:-0 20 * * *}
    ports: ["127.0.0.1:5081:5080"]
    volumes:
      - ${SCENARIO:-./samples/district-bonus}:/scenario:ro
      - ${INBOX:-inbox}:/data/inbox

  network-builder:
    <<: *service
    command: [serve, --role, network-builder]
    environment:
      <<: *settings
      Cw__Routing: ${ROUTING:-}
      Cw__RoutingUrl: ${ROUTING_URL:-}
      Cw__RoutingKey: ${ROUTING_KEY:-}

  lower-level-solver:
    <<: *service
    command: [serve, --role, lower-level-solver]

  subsidy-designer:
    <<: *service
    command: [serve, --role, subsidy-designer]

  reporting:
    <<: *service
    command: [serve, --role, reporting]
    ports: ["127.0.0.1:5085:5080"]
    volumes:
      - ${ORDERS:-orders}:/data/orders

  rabbitmq:
    image: rabbitmq:4.1.4
    # The broker keeps its data under its host name.
    hostname: rabbitmq
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: cw
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env}
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      # As root, the check could create the Erlang cookie first, and the broker could not read it.
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      timeout: 15s
      start_period: 60s

  sqlserver:
    image: mcr.microsoft.com/mssql/server:2022-CU14-ubuntu-22.04
    restart: unless-stopped
    environment:
      ACCEPT_EULA: ${SQLSERVER_ACCEPT_EULA:?set it in .env}
      MSSQL_PID: Express
      MSSQL_SA_PASSWORD: ${SQLSERVER_PASSWORD:?set it in .env}
    volumes:
      - sqlserver:/var/opt/mssql
    healthcheck:
      test: [CMD-SHELL, 'SQLCMDPASSWORD="$$MSSQL_SA_PASSWORD" /opt/mssql-tools18/bin/sqlcmd -C -b -S localhost -U sa -Q "SELECT 1"']
      interval: 15s
      timeout: 10s
      start_period: 60s

volumes:
  inbox:
  orders:
  rabbitmq:
  sqlserver:
