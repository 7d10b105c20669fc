#!/usr/bin/env bash
# Runs the README's two commands in a fresh clone of the last commit. They install whichever Debian packages are absent.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh
source infra/checks.sh
need curl
git clone --quiet "file://$PWD" "$scratch/clone"
cd "$scratch/clone"

start_server infra/up.sh --data "$scratch/data" --urls http://127.0.0.1:0
browse "$link" | expect -i simulated
stop_server
infra/test.sh
