#!/usr/bin/env bash
# Sends 2,000 runs from 50 simulated instruments to a fleet on this machine, shuffled and with duplicates, and kills each of its
# parts in turn, cuts the network, and promotes a standby that lacks the last commits.
# It fails unless every run completes once, with the numbers of an undisturbed run, and 'audit verify' passes.
# With --short it takes about three minutes. --medium is as small, but has every fault of the full one.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

case ${1:-} in
  '') export RETENTION_DRILL=full ;;
  --medium) export RETENTION_DRILL=medium ;;
  --short) export RETENTION_DRILL=short ;;
  *) echo "Usage: drill.sh [--short|--medium]" >&2 && exit 2 ;;
esac
need postgresql rabbitmq-server
want_seaweedfs || { echo "SeaweedFS is needed: install micromamba, or put weed on the PATH." >&2 && exit 1; }
build tests/Retention.Platform.Tests -p:RunAnalyzers=false
exec artifacts/bin/Retention.Platform.Tests/release/Retention.Platform.Tests -noLogo -showLiveOutput -class Retention.Platform.Tests.Fleet.DrillTests
