#!/usr/bin/env bash
# Builds every earlier release, and proves with its own code the results in the export and the store that it left.
# Then the store is given new results, and the mixture is proven.
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet build tests/Retention.Platform.Tests --configuration Release --verbosity quiet --tl:off
for version in $(tail -n +2 infra/releases.tsv | cut -f1); do
  infra/build-release.sh "$version"
done
RETENTION_RELEASES=$PWD/artifacts/releases artifacts/bin/Retention.Platform.Tests/release/Retention.Platform.Tests \
  -class '*.EarlierReleaseTests' -failSkips
