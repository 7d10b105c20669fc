#!/usr/bin/env bash
# Runs the Windows build under wine, in a scratch prefix, beside the Linux build. It builds both first, unless given --built.
# docs/operator/install.md says what wine cannot show.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh
source infra/checks.sh
need postgresql wine wine64 unzip poppler-utils
[ "${1:-}" = --built ] || infra/package.sh

export XDG_DATA_HOME=$scratch/home WINEPREFIX=$scratch/wine WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine would otherwise offer to download its own .NET and browser, and add entries to the desktop's menu.
export WINEDLLOVERRIDES='mscoree=b;mshtml=;winemenubuilder.exe='
unset DISPLAY DOTNET_ROOT RETENTION_SERVER RETENTION_TOKEN
drive=$WINEPREFIX/drive_c lab="$WINEPREFIX/drive_c/Lab data" log=$WINEPREFIX/drive_c/ProgramData/retention-agent/agent.log

# Wine stops its services with its last program, unless its server is told to stay.
boot() {
  mkdir -p "$WINEPREFIX"
  wineserver --persistent
  wine wineboot >"$scratch/boot.log" 2>&1 </dev/null
}
power_off() { wineserver --kill || true; wineserver --wait; }
trap 'power_off; clean_up' EXIT

windows() { wine 'C:\Program Files\Retention\retention.exe' "$@" </dev/null; }

logged() {
  local deadline=$((SECONDS + 180))
  until grep -qF -- "$1" "$log" 2>/dev/null; do
    [ $SECONDS -lt $deadline ] || { echo "The service did not log: $1" >&2; cat "$log" >&2; return 1; }
    sleep 0.5
  done
}

boot
tar -C "$scratch" -xzf artifacts/packages/retention-*-linux-x64.tar.gz
linux=$(echo "$scratch"/retention-*-linux-x64/retention)
unzip -q artifacts/packages/retention-*-win-x64.zip -d "$scratch"
mv "$scratch"/retention-*-win-x64 "$drive/Program Files/Retention"
cp -r examples "$lab"
cd "$lab"

echo "analyze prints what it prints on Linux"
same() {
  "$linux" "$@" >"$scratch/linux.txt" 2>/dev/null
  windows "$@" 2>/dev/null | tr -d '\r' | tr '\134' / >"$scratch/windows.txt"
  expect '[0-9]\.[0-9]' <"$scratch/windows.txt"
  diff "$scratch/linux.txt" "$scratch/windows.txt"
}
oil=(gc/oil.csv --ladder gc/alkanes.csv --anchor 12@3.89 --library gc/terpenes.csv --phase DB-5)
same analyze "${oil[@]}"
same analyze mekc/sample.csv --method mekc/method.yaml
same analyze --sequence sequence/day.csv --method sequence/method.yaml

echo "Wildcards, a workbook and a PDF"
[ "$(windows analyze 'seq*\CHECK-?.csv' --json | grep -o '"file":"[^"]*"' | sort -u | wc -l)" = 5 ]
{ windows analyze '*.absent' 2>&1 || true; } | expect 'no such file'
windows analyze "${oil[@]}" --out oil.xlsx >/dev/null
unzip -p oil.xlsx 'xl/*.xml' | expect -a camphor
windows analyze "${oil[@]}" --report oil.pdf >/dev/null
pdftotext oil.pdf - | expect camphor

echo "The service, with a folder and a share that is absent"
start_server "$linux" serve --data "$scratch/store" --urls http://127.0.0.1:0 --demo
token() {
  "$linux" instrument add "$1" >/dev/null
  "$linux" token new "$1" --instrument "$1" --json | sed 's/.*"token":"\([^"]*\)".*/\1/'
}
sed 's/$/\r/' >agent.yaml <<YAML
server: ${link%%/sign-in*}
settle: 0.5
poll: 0.5
folders:
  - folder: C:\\Lab data\\gc
    instrument: Local
    token: $(token Local)
    library: gc\\terpenes.csv
    anchor: 12@3.89
    phase: DB-5
  - folder: \\\\bench\\runs
    instrument: Shared
    token: $(token Shared)
YAML
windows agent install agent.yaml | expect 'is started'
logged 'Local: oil.csv: received'
logged 'Waiting for it'
# Wine looks for a share in this folder.
share=$WINEPREFIX/dosdevices/unc/bench/runs
mkdir -p "$share"
cp sequence/oil-a.csv "$share/Öl 1.csv"
logged 'Shared: Öl 1.csv: received'

echo "It starts at boot, is installed again, and is removed"
power_off
cp sequence/oil-b.csv "$share"
boot
logged 'Shared: oil-b.csv: received'
windows agent install agent.yaml | expect 'is started'
logged 'The service has stopped'
windows agent uninstall | expect 'is removed'
windows agent uninstall | expect 'No service'
for instrument in Local Shared; do
  [ "$("$linux" runs --instrument $instrument --json | grep -o '"file":' | wc -l)" = 2 ]
done
[ "$(grep -c ': received as\|: is already' "$log")" = 4 ]
echo "The Windows build works under $(wine --version)."
