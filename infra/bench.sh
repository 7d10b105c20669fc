#!/usr/bin/env bash
# Compares 'retention analyze', and then reprocessing on separate services, with a SciPy script. It fails if a ratio misses its bar.
# See docs/benchmarks.md.
# Usage: bench.sh [BASELINE.py]    another script, in place of tests/Retention.Benchmarks/SciPy/baseline.py
# RETENTION_BASELINE also names the script, and RETENTION_BENCH_RUNS (10000) the size of the large batch.
set -euo pipefail
baseline=${1:-${RETENTION_BASELINE:-}}
script=()
if [ -n "$baseline" ]; then script[0]=$(realpath --canonicalize-existing "$baseline"); fi
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql rabbitmq-server python3-scipy python3-pandas
build services/Retention.Cli -p:RunAnalyzers=false
build tests/Retention.Benchmarks -p:RunAnalyzers=false
benchmarks=artifacts/bin/Retention.Benchmarks/release/Retention.Benchmarks
"$benchmarks" analyze "${script[@]}"
exec "$benchmarks" batches "${RETENTION_BENCH_RUNS:-10000}" "${script[@]}"
