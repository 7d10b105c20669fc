#!/usr/bin/env bash
# Measures reprocessing in the fleet's topology, beside a SciPy script, and fails if a ratio misses its bar. See docs/manager/reprocessing.md.
# Usage: bench.sh [BASELINE.py]
# RETENTION_BASELINE also names the script, and RETENTION_BENCH_RUNS (10000) the size of the large batch.
set -euo pipefail
baseline=${1:-${RETENTION_BASELINE:-}}
if [ -n "$baseline" ]; then baseline=$(realpath --canonicalize-existing "$baseline"); fi
cd "$(dirname "$0")/.."
source infra/packages.sh

script=("${baseline:-$PWD/../shared/tools/baseline.py}")
need postgresql rabbitmq-server
if [ -f "${script[0]}" ]; then
  need python3-scipy python3-pandas
else
  echo "There is no baseline script, so that comparison is skipped. Give its path to include it."
  script=()
fi
build services/Retention.Cli -p:RunAnalyzers=false
build tests/Retention.Benchmarks -p:RunAnalyzers=false
exec artifacts/bin/Retention.Benchmarks/release/Retention.Benchmarks batches "${RETENTION_BENCH_RUNS:-10000}" "${script[@]}"
