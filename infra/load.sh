#!/usr/bin/env bash
# Finds the highest steady rate of live runs through a fleet on this machine, holds half of it, and fails if waiting or memory misses
# its bar. It also prints what a run costs. See docs/benchmarks.md.
# Usage: load.sh [MINUTES]    at half the rate; 10 if not given
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql rabbitmq-server
build services/Retention.Cli -p:RunAnalyzers=false
build tests/Retention.Benchmarks -p:RunAnalyzers=false
exec artifacts/bin/Retention.Benchmarks/release/Retention.Benchmarks fleet "$@"
