#!/usr/bin/env bash
# Compares 'retention analyze', and then reprocessing on separate services, with a SciPy script, and measures the database's
# share in a fleet with an S3 store. It fails if a ratio misses its bar. See docs/benchmarks.md.
# Usage: bench.sh [BASELINE.py]    another script, in place of tests/Retention.Benchmarks/SciPy/baseline.py
# RETENTION_BASELINE also names the script, and RETENTION_BENCH_RUNS (10000) the size of the large batch.
set -euo pipefail
baseline=${1:-${RETENTION_BASELINE:-}}
script=()
if [ -n "$baseline" ]; then script[0]=$(realpath --canonicalize-existing "$baseline"); fi
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql rabbitmq-server python3-scipy python3-pandas
want_seaweedfs || { echo "SeaweedFS is needed: install micromamba, or put weed on the PATH." >&2 && exit 1; }
build services/Retention.Cli -p:RunAnalyzers=false
build tests/Retention.Benchmarks -p:RunAnalyzers=false
benchmarks=artifacts/bin/Retention.Benchmarks/release/Retention.Benchmarks
runs=${RETENTION_BENCH_RUNS:-10000} status=0
"$benchmarks" analyze "${script[@]}" || status=1
"$benchmarks" batches "$runs" "${script[@]}" || status=1
"$benchmarks" database $((runs < 500 ? 100 : runs / 5)) || status=1
exit $status
