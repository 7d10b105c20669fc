#!/usr/bin/env bash
# Becomes a PostgreSQL on loopback, for a fleet on one machine. SIGINT stops it.
# Usage: DATABASE_PASSWORD=... database.sh FOLDER PORT [SETTING=VALUE...]
# The account is retention, and the database postgres. With DATABASE_PRIMARY_PORT, a new FOLDER becomes a standby of the server there.
set -euo pipefail
bin=${RETENTION_POSTGRES_BIN:-$(compgen -G '/usr/lib/postgresql/*/bin' | sort -V | tail -n 1 || dirname "$(command -v postgres)")}
umask 077
mkdir -p "$1"
folder=$(realpath "$1")
[ -d "$folder/data" ] || echo "$DATABASE_PASSWORD" >"$folder/password"

as=()
if [ "$(id -u)" = 0 ]; then
  # PostgreSQL refuses to run as root, and its own account may not enter root's folders. So it is handed the folder already open.
  chown -R postgres "$folder"
  exec 9<"$folder"
  cd /
  folder=/proc/self/fd/9 as=(setpriv --reuid postgres --regid postgres --init-groups)
fi

if [ ! -d "$folder/data" ]; then
  rm -rf "$folder/new"
  if [ -n "${DATABASE_PRIMARY_PORT:-}" ]; then
    PGPASSWORD=$DATABASE_PASSWORD "${as[@]}" "$bin/pg_basebackup" -D "$folder/new" -h 127.0.0.1 -p "$DATABASE_PRIMARY_PORT" -U retention \
      --write-recovery-conf --checkpoint=fast
  else
    "${as[@]}" "$bin/initdb" -D "$folder/new" -U retention -A scram-sha-256 --pwfile "$folder/password" -E UTF8 --locale=C >/dev/null
  fi
  mv "$folder/new" "$folder/data"
  rm "$folder/password"
fi
# The C library would hand a trace's buffers back to the system after each statement, and fault them in again for the next.
export GLIBC_TUNABLES=glibc.malloc.mmap_threshold=4194304:glibc.malloc.trim_threshold=8388608
settings=(listen_addresses=127.0.0.1 unix_socket_directories= max_connections=400 shared_buffers=512MB max_wal_size=4GB jit=off)
# A client that is cut off keeps its locks until the server notices, which takes two hours by default.
settings+=(tcp_keepalives_idle=20 tcp_keepalives_interval=5 "${@:3}")
exec "${as[@]}" "$bin/postgres" -D "$folder/data" -p "$2" "${settings[@]/#/--}"
