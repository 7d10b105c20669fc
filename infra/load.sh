#!/usr/bin/env bash
# Times lists and searches at 10,000 and 100,000 runs. Then finds the highest steady rate of live runs through a fleet on this machine,
# holds half of it, and prints what a run costs. It fails if a list, waiting or memory misses its bar. See docs/benchmarks.md.
# Usage: load.sh [MINUTES]    at half the rate; 10 if not given
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql rabbitmq-server
build services/Retention.Cli -p:RunAnalyzers=false
build tests/Retention.Benchmarks -p:RunAnalyzers=false
benchmarks=artifacts/bin/Retention.Benchmarks/release/Retention.Benchmarks status=0
"$benchmarks" lists || status=1
"$benchmarks" fleet "$@" || status=1
exit $status
