# Lintel and its PostgreSQL on one host. Beside this file, put the four secrets into .env:
#   for name in POSTGRES OWNER RUNTIME; do echo "${name}_PASSWORD=$(openssl rand -hex 24)"; done > .env
#   echo "LINTEL_MASTER_KEY=$(openssl rand -base64 32)" >> .env
# Then "docker compose up". The output has the link that creates the first admin.
name: lintel

x-lintel: &lintel
  image: lintel
  pull_policy: never
  read_only: true
  # Native libraries are unpacked there.
  tmpfs: ["/tmp:exec"]

x-runtime-url: &runtime-url postgres://lintel:${RUNTIME_PASSWORD:?}@postgres/lintel

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    configs: [{source: roles, target: /docker-entrypoint-initdb.d/roles.sql}]
    volumes: ["data:/var/lib/postgresql"]
    healthcheck:
      test: pg_isready --host 127.0.0.1
      interval: 2s
      retries: 30

  migrate:
    <<: *lintel
    build: {context: .., dockerfile: config/Containerfile}
    pull_policy: build
    command: [migrate]
    depends_on: {postgres: {condition: service_healthy}}
    environment: &owner
      LINTEL_DATABASE_URL: *runtime-url
      LINTEL_DATABASE_OWNER_URL: postgres://lintel_owner:${OWNER_PASSWORD:?}@postgres/lintel

  # Run it daily: docker compose run --rm audit-purge
  audit-purge:
    <<: *lintel
    profiles: [tasks]
    command: [audit, purge]
    environment:
      <<: *owner
      LINTEL_MASTER_KEY: ${LINTEL_MASTER_KEY:?}
      LINTEL_AUDIT_RETENTION: ${LINTEL_AUDIT_RETENTION:-365d}

  lintel:
    <<: *lintel
    restart: unless-stopped
    depends_on: {migrate: {condition: service_completed_successfully}}
    ports: ["127.0.0.1:8080:8080"]
    environment:
      LINTEL_ISSUER: ${LINTEL_ISSUER:-http://localhost:8080}
      LINTEL_DATABASE_URL: *runtime-url
      LINTEL_MASTER_KEY: ${LINTEL_MASTER_KEY:?}
      LINTEL_MIGRATE: "false"

configs:
  roles:
    content: |
      create role lintel_owner login password '${OWNER_PASSWORD:?}';
      create role lintel login password '${RUNTIME_PASSWORD:?}';
      create database lintel owner lintel_owner;

volumes:
  data:
