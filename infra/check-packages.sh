#!/usr/bin/env bash
# Uses the packages as a stranger would, outside the checkout. It builds them from a clone of the last commit, unless
# given --built.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh
source infra/checks.sh
need postgresql curl poppler-utils
if [ "${1:-}" != --built ]; then
  git clone --quiet "file://$PWD" "$scratch/clone"
  cd "$scratch/clone"
  infra/package.sh
fi
checkout=$PWD packages=$PWD/artifacts/packages
cp -r examples "$scratch"
cd "$scratch"
export XDG_DATA_HOME=$scratch/home

use() {
  local retention=$1 url run
  "$retention" analyze examples/gc/oil.csv --ladder examples/gc/alkanes.csv --anchor 12@3.89 --library examples/gc/terpenes.csv --phase DB-5 | expect camphor
  start_server "$retention" serve --data "$(mktemp -d -p "$scratch")" --urls http://127.0.0.1:0 --demo
  url=${link%%/sign-in*}
  run=$("$retention" submit examples/gc/oil.csv --instrument GC-1 --json | sed 's/.*"id":"\([0-9a-f]*\)".*/\1/')
  "$retention" show "$run" >/dev/null 2>&1
  browse "$link" >/dev/null
  browse "$url/runs/$run" >page.html
  expect oil.csv <page.html
  # A missing file can come back as an empty success, so each must have a body.
  grep -oE '(src|href)="/[^"]*\.(js|css)[^"]*"' page.html | cut -d'"' -f2 >assets
  expect '\.css' <assets
  while read -r asset; do browse "$url$asset" | expect .; done <assets
  browse "$url/api/v1/runs/$run/result.pdf" | pdftotext - - | expect oil.csv
  stop_server
}

echo "The .NET tool"
dotnet tool install --tool-path tool --source "$packages" Retention.Cli >/dev/null
find tool -name THIRD-PARTY-NOTICES.txt -exec cat {} + | expect 'SIL OPEN FONT LICENSE'
use "$scratch/tool/retention"

echo "The self-contained build for Linux"
tar -xzf "$packages"/retention-*-linux-x64.tar.gz
expect '^Microsoft.NETCore.App.Runtime' retention-*-linux-x64/THIRD-PARTY-NOTICES.txt
use "$scratch"/retention-*-linux-x64/retention

echo "The libraries' example"
dotnet new console --output example --no-restore >/dev/null
awk '/^```/ { inside = /csharp/; next } inside' "$checkout/docs/developer/libraries.md" >example/Program.cs
dotnet add example package Retention.Formats --version '*' --no-restore >/dev/null
# Its own folder of packages, so that no earlier build of the same version is taken from the cache.
dotnet build example --verbosity quiet --tl:off -p:RestoreAdditionalProjectSources="$packages" -p:RestorePackagesPath="$scratch/nuget"
dotnet run --project example --no-build examples/gc/alkanes.csv examples/gc/oil.csv | expect 'index 114[34]'
echo "The packages work."
