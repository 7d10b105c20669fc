#!/usr/bin/env bash
# Installs what is missing, builds, and serves the demo. Further arguments go to 'retention serve'.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql
build services/Retention.Cli -p:RunAnalyzers=false
echo "The executable is $retention"
# The demo has a folder of its own, so that examples never mix with a laboratory's records.
[[ " $* " == *" --data"* ]] || set -- --data "${XDG_DATA_HOME:-$HOME/.local/share}/retention-demo" "$@"
exec "$retention" serve --demo "$@"
