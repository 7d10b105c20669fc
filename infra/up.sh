#!/usr/bin/env bash
# Installs what is missing, builds, and serves the demo. Further arguments go to 'retention serve'.
# With --fleet first, each service is a process of its own, and further arguments go to fleet.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql
[ "${1:-}" != --fleet ] || need rabbitmq-server curl
build services/Retention.Cli -p:RunAnalyzers=false
echo "The executable is $retention"
[ "${1:-}" != --fleet ] || exec bash infra/fleet.sh --demo "${@:2}"
# The demo has a folder of its own, so that examples never mix with a laboratory's records.
[[ " $* " == *" --data"* ]] || set -- --data "${XDG_DATA_HOME:-$HOME/.local/share}/retention-demo" "$@"
exec "$retention" serve --demo "$@"
