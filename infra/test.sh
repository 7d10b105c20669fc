#!/usr/bin/env bash
# Installs what is missing, then builds, lints and tests. The last line counts the tests; a failed lint counts as one.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh

# Chromium without its windows is much quicker. The whole one serves a plain user who has only that.
browser=chromium-headless-shell
if [ "$(id -u)" != 0 ] && has chromium; then browser=chromium; fi
# Playwright's driver links to libatomic.
need postgresql pgbouncer rabbitmq-server "$browser" libatomic1 netcdf-bin poppler-utils fonts-ipafont-gothic python3-aiosmtpd shellcheck npm systemd
want_seaweedfs || echo "SeaweedFS is not installed, so the tests of S3 will be skipped." >&2
# The compiler, the tests and their servers are short-lived, and .NET would spend much of their time on optimising their code.
export DOTNET_TieredPGO=0 DOTNET_TC_CallCountThreshold=400 DOTNET_EnableWriteXorExecute=0
passed=0 failed=0 skipped=0
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

lint() {
  echo "Linting: $*"
  "$@" || failed=$((failed + 1))
}

# A background job would otherwise ignore Ctrl-C, and so would the servers that the tests start and interrupt.
run() {
  env --default-signal=INT "artifacts/bin/$1/release/$1" -noColor -noLogo "${@:2}" >"$logs/$1" 2>&1 || touch "$logs/$1.failed"
}

count() { sed -n "s/.* $2: \([0-9]*\),.*Time: .*/\1/p" "$logs/$1" | tail -n 1 | grep . || echo 0; }

report() {
  local total failures skips
  cat "$logs/$1"
  total=$(count "$1" Total) failures=$(count "$1" Failed)
  # Long trials are not run unless they are asked for.
  skips=$(($(count "$1" Skipped) + $(count "$1" "Not Run")))
  passed=$((passed + total - failures - skips)) failed=$((failed + failures)) skipped=$((skipped + skips))
  # A test program that crashed, or found no test, has failed too.
  if [ "$failures" = 0 ] && { [ -e "$logs/$1.failed" ] || [ "$total" = 0 ]; }; then failed=$((failed + 1)); fi
}

# The build runs the analyzers, with warnings as errors.
if ! build Retention.Platform.sln -p:PrecompileServer=true; then
  echo "0 passed, 1 failed"
  exit 1
fi

# These take longest, and often wait for a server, so everything else goes on beside them.
longest=Retention.Platform.Tests
run "$longest" -maxThreads $(($(nproc) + 1)) &

lint dotnet tool restore --verbosity quiet
lint dotnet csharpier check .
lint npm ci --no-audit --no-fund --loglevel error
lint npm run --silent lint
lint shellcheck --external-sources infra/*.sh .ci/run
for project in tests/*.Tests; do
  name=$(basename "$project")
  [ "$name" != "$longest" ] || continue
  echo "Testing $name"
  run "$name"
  report "$name"
done
echo "Testing $longest"
wait
report "$longest"

[ "$skipped" = 0 ] || echo "$skipped skipped: see above for why"
echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
