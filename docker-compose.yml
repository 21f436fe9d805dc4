# See docs/production.md. Settings come from the file .env beside this one.
# To send mail, put SMTP_URL=smtp://user:password@host:587?requireTLS=true there, with the password percent-encoded.
name: formhold

x-formhold: &formhold
  build: .
  init: true
  restart: unless-stopped
  # Formhold gives requests 20 seconds to finish, and then waits for its running jobs.
  stop_grace_period: 60s
  env_file: .env
  volumes:
    - files:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-settings: &settings
  HOST: 0.0.0.0
  PORT: '3000'
  DATA_DIR: /data
  PUBLIC_URL: ${PUBLIC_URL:?Set PUBLIC_URL in .env to the address that visitors use}
  APP_SECRET: ${APP_SECRET:?Set APP_SECRET in .env}
  DATABASE_URL: postgres://formhold:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/formhold
  REDIS_URL: redis://redis:6379

services:
  api:
    <<: *formhold
    environment:
      <<: *settings
      ROLE: api
    ports:
      - ${PUBLISH:-127.0.0.1:3000}:3000

  worker:
    <<: *formhold
    environment:
      <<: *settings
      ROLE: worker

  postgres:
    image: postgres:18
    restart: unless-stopped
    stop_grace_period: 60s
    shm_size: 256mb
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: formhold
      POSTGRES_DB: formhold
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      # Since 18 the image keeps its cluster in a versioned folder below this one, not in data/.
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the temporary server of the first start listens only on its socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, formhold]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:8
    restart: unless-stopped
    # Redis holds nothing that must be kept.
    command: [redis-server, --save, '', --appendonly, 'no']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  files:
