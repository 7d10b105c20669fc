#!/usr/bin/env bash
# Installs what is missing, then builds, lints and tests. The last line counts the tests; a failed lint counts as one.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

need postgresql rabbitmq-server chromium netcdf-bin poppler-utils shellcheck npm
passed=0 failed=0 skipped=0
log=$(mktemp)
trap 'rm -f "$log"' EXIT

lint() {
  echo "Linting: $*"
  "$@" || failed=$((failed + 1))
}

count() { sed -n "s/.* $1: \([0-9]*\),.*Time: .*/\1/p" "$log" | tail -n 1 | grep . || echo 0; }

# The build runs the analyzers, with warnings as errors.
if ! build Retention.Platform.sln; then
  echo "0 passed, 1 failed"
  exit 1
fi
lint dotnet format Retention.Platform.sln --verify-no-changes --no-restore
lint npm ci --no-audit --no-fund --loglevel error
lint npm run --silent lint
lint shellcheck --external-sources infra/*.sh .ci/run

for project in tests/*.Tests; do
  name=$(basename "$project")
  echo "Testing $name"
  status=0
  "artifacts/bin/$name/release/$name" -noColor -noLogo | tee "$log" || status=$?
  passed=$((passed + $(count Total) - $(count Failed) - $(count Skipped)))
  skipped=$((skipped + $(count Skipped))) failed=$((failed + $(count Failed)))
  # A test program that crashed, or found no test, has failed too.
  if [ "$(count Failed)" = 0 ] && { [ "$status" != 0 ] || [ "$(count Total)" = 0 ]; }; then failed=$((failed + 1)); fi
done

[ "$skipped" = 0 ] || echo "$skipped skipped: see above for why"
echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
