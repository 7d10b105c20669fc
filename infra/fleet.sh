#!/usr/bin/env bash
# Runs the topology of docker-compose.yml as plain processes on loopback, until it is signalled: PostgreSQL, RabbitMQ and one
# process for each service, with two silos. A process that ends is started again. 'up.sh --fleet' builds first, then calls this.
# Usage: fleet.sh [--data DIR] [--port PORT] [--demo] [ROLE=COPIES...]
# The Gateway listens on PORT, and the others take the 100 ports after it.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

data=${XDG_DATA_HOME:-$HOME/.local/share}/retention-fleet port=5080 demo=()
declare -A copies=() commands=() pids=()
for role in $("$retention" serve --list-roles); do copies[$role]=1; done
copies[instruments]=2
while [ $# -gt 0 ]; do
  case $1 in
    --data) data=$2 && shift ;;
    --port) port=$2 && shift ;;
    --demo) demo=(--demo) ;;
    ?*=[0-9] | ?*=[0-9][0-9])
      [ -n "${copies[${1%=*}]:-}" ] || { echo "There is no role '${1%=*}'. The roles are: ${!copies[*]}" >&2 && exit 2; }
      copies[${1%=*}]=${1#*=}
      ;;
    *) echo "Usage: fleet.sh [--data DIR] [--port PORT] [--demo] [ROLE=COPIES...]" >&2 && exit 2 ;;
  esac
  shift
done

umask 077
mkdir -p "$data/logs"
data=$(realpath "$data")
exec 8>"$data/fleet.lock"
flock -n 8 || { echo "Another fleet is using $data." >&2 && exit 1; }
for secret in database broker; do
  [ -s "$data/$secret.password" ] || od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$data/$secret.password"
done
DATABASE_PASSWORD=$(<"$data/database.password") BROKER_PASSWORD=$(<"$data/broker.password")
export DATABASE_PASSWORD BROKER_PASSWORD \
  RETENTION_DATABASE="Host=127.0.0.1;Port=$((port + 1));Database=postgres;Username=retention;Password=$DATABASE_PASSWORD;Maximum Pool Size=32" \
  RETENTION_BROKER="amqp://retention:$BROKER_PASSWORD@127.0.0.1:$((port + 2))"

# Each in a session of its own, so that Ctrl-C reaches this script alone, which stops them in order.
launch() {
  eval "exec setsid ${commands[$1]}" >>"$data/logs/$1.log" 2>&1 8>&- &
  pids[$1]=$!
}

start() {
  commands[$1]=$(printf '%q ' "${@:2}")
  launch "$1"
}

stop() {
  local name
  for name in "${@:2}"; do kill "-$1" "${pids[$name]:-}" 2>/dev/null || true; done
  for name in "${@:2}"; do wait "${pids[$name]:-}" 2>/dev/null || true; done
}

# Waits until a command succeeds, as long as the named process lives.
await() {
  until "${@:2}" 2>/dev/null; do
    kill -0 "${pids[$1]}" 2>/dev/null || { echo "$1 ended:" >&2 && tail -n 20 "$data/logs/$1.log" >&2 && exit 1; }
    sleep 0.3
  done
}

services=()
trap 'echo "Stopping"; stop TERM "${services[@]}"; stop TERM rabbitmq; stop INT postgres' EXIT
trap 'exit 0' INT TERM HUP

echo "Starting PostgreSQL and RabbitMQ"
start postgres bash infra/database.sh "$data/postgres" $((port + 1))
start rabbitmq bash infra/broker.sh "$data/rabbitmq" $((port + 2)) $((port + 3)) $((port + 4))
await postgres grep -q '^ready' "$data/postgres/data/postmaster.pid"
await rabbitmq bash -c ": </dev/tcp/127.0.0.1/$((port + 2))"

declare -A urls=()
next=$((port + 5))
for role in "${!copies[@]}"; do
  settings=()
  [ ! -f "infra/$role.env" ] || mapfile -t settings < <(grep '^[A-Z]' "infra/$role.env")
  for copy in $(seq "${copies[$role]}"); do
    name=$role-$copy extra=()
    urls[$name]=http://127.0.0.1:$next
    [ "$name" != gateway-1 ] || urls[$name]=http://127.0.0.1:$port extra=("${demo[@]}")
    services+=("$name")
    start "$name" env "${settings[@]}" RETENTION_SILO_PORT=$((next + 1)) RETENTION_SILO_CLIENT_PORT=$((next + 2)) \
      "$retention" serve --role "$role" --data "$data" --urls "${urls[$name]}" "${extra[@]}"
    next=$((next + 3))
  done
done
for name in "${services[@]}"; do
  await "$name" curl --silent --fail --noproxy '*' --output /dev/null "${urls[$name]}/health/ready"
  printf '%-22s %s  (process %s)\n' "$name" "${urls[$name]}" "${pids[$name]}"
done
echo "The fleet is ready at http://127.0.0.1:$port, with its data and logs in $data. Ctrl-C stops it."
echo "For a link that signs you in: $retention open"

while sleep 1; do
  for name in "${!pids[@]}"; do
    kill -0 "${pids[$name]}" 2>/dev/null || { echo "$name ended, and is started again" && launch "$name"; }
  done
done
