#!/usr/bin/env bash
# Fills a store with an earlier release, serves it with today's build, and checks both promises on it.
# Usage: infra/check-upgrade.sh [VERSION [FILE...]]. The files, such as real instruments' ones, are stored too.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh
source infra/checks.sh
need postgresql curl jq unzip
release=$(infra/build-release.sh "${1:-$(tail -n 1 infra/releases.tsv | cut -f1)}")
old=$release/retention new=$retention
build services/Retention.Cli -p:RunAnalyzers=false
password='only for this check'

serve() {
  start_until 'is ready at [^,]*' "$1" serve --data "$scratch/data" --urls http://127.0.0.1:0 "${@:2}"
  RETENTION_SERVER=${link##* } RETENTION_TOKEN=$(cat "$scratch/data/admin.token")
  export RETENTION_SERVER RETENTION_TOKEN
}

api() { curl --silent --show-error --noproxy '*' --header "Authorization: Bearer $RETENTION_TOKEN" "$RETENTION_SERVER/api/v1/$1"; }

as() { RETENTION_TOKEN=$("$old" sign-in "$1" <<<"$password") "$old" "${@:2}" <<<"$password" >/dev/null; }

# Prints one object with the history and the result of every record, by their routes. A failed run has no result.
records() {
  local record part
  {
    "$old" runs --json | jq -r '.runs[] | "runs/\(.id)"'
    "$old" sequence list --json | jq -r '.sequences[] | "sequences/\(.id)"'
    "$old" studies list --json | jq -r '.studies[] | "studies/\(.name | @uri)"'
  } | while read -r record; do
    for part in history result; do
      echo "\"$record/$part\""
      api "$record/$part"
    done
  done | jq -n '[inputs] | [range(0; length; 2) as $i | {(.[$i]): (.[$i + 1] | if .title? and .status? then .status else . end)}] | add'
}

# Fails unless each value of the first file is at its place in the second. Objects may have gained fields.
expect_kept() {
  jq -rn --slurpfile before "$1" --slurpfile after "$2" '
    def changes($a; $b; $at):
      if ($a | type) == "object" and ($b | type) == "object" then $a | keys[] as $k | changes($a[$k]; $b[$k]; "\($at).\($k)")
      elif ($a | type) == "array" and ($b | type) == "array" and ($a | length) == ($b | length)
        then range($a | length) as $i | changes($a[$i]; $b[$i]; "\($at)[\($i)]")
      elif $a == $b then empty
      else "\($at): \($a | tojson[:200]) became \($b | tojson[:200])" end;
    limit(20; changes($before[0]; $after[0]; ""))' >"$scratch/changes"
  [ ! -s "$scratch/changes" ] || { cat "$scratch/changes" >&2; return 1; }
}

events() { unzip -p "$1" events.jsonl | sort; }

echo "Filling a store with $("$old" --version)"
serve "$old" --demo
for file in "${@:2}"; do
  # A file that the old release cannot read stays as a failed run.
  "$old" submit "$file" --instrument Files --wait >/dev/null 2>&1 || true
done
for role in analyst reviewer; do
  "$old" account add "$role" --full-name "First $role" --role "$role" <<<"temporary $password" >/dev/null
  printf '%s\n' "temporary $password" "$password" |
    RETENTION_TOKEN=$("$old" sign-in "$role" <<<"temporary $password") "$old" account password >/dev/null
done
"$old" submit examples/gc/alkanes.csv --instrument GC-9 --phase DB-5 --anchor 12@3.89 --wait >/dev/null
run=$("$old" submit examples/gc/oil.csv --instrument GC-9 --library examples/gc/terpenes.csv --phase DB-5 --wait --json | jq -r '.runs[0].id')
api "runs/$run/result" | jq -e '[.peaks[].index | numbers] | length > 0' >/dev/null
peak() { api "runs/$run/result" | jq ".peaks[$1].timeMin"; }
as analyst change integration "$run" --edit remove --at "$(peak 0)" --reason "Not a peak."
as analyst show "$run"
as analyst change name "$run" --at "$(peak 0)" --name "known compound" --reason "Confirmed by a standard."
as analyst show "$run"
as analyst sign "$run" --revision 3 --as authored
as reviewer sign "$run" --revision 3 --as approved
"$old" sequence submit examples/sequence/day.csv --method examples/sequence/method.yaml --instrument GC-8 --wait >/dev/null
mkdir "$scratch/folder"
watch() { "$old" watch "$scratch/folder" --instrument GC-9 --spool "$scratch/spool" --settle 0.1 --once >/dev/null; }
cp examples/sequence/oil-a.csv "$scratch/folder"
watch
"$old" show "$("$old" runs --instrument GC-9 --search oil-a --json | jq -r '.runs[0].id')" >/dev/null
records >"$scratch/before.json"
# The comparison must see one changed area.
jq --arg result "runs/$run/result" '.[$result].peaks[0].area *= 1.000001' "$scratch/before.json" >"$scratch/forged.json"
if expect_kept "$scratch/before.json" "$scratch/forged.json" 2>/dev/null; then
  echo "The comparison of records misses a change." >&2
  exit 1
fi
"$old" audit export --out "$scratch/before.zip" >/dev/null
"$old" backup --data "$scratch/data" --out "$scratch/backup.zip" >/dev/null
stop_server

echo "Serving it with $("$new" --version)"
serve "$new"
records >"$scratch/after.json"
expect_kept "$scratch/before.json" "$scratch/after.json"
"$new" audit export --out "$scratch/after.zip" >/dev/null
lost=$(comm -23 <(events "$scratch/before.zip") <(events "$scratch/after.zip") | wc -l)
computed=$(comm -13 <(events "$scratch/before.zip") <(events "$scratch/after.zip") | jq -s '[.[] | select(.stream | test("^(run|sequence|study)/"))] | length')
echo "$(jq 'length / 2' "$scratch/before.json") records and $(events "$scratch/before.zip" | wc -l) events: $lost lost, $computed added unasked"
[ "$lost" = 0 ] && [ "$computed" = 0 ] || exit 1

echo "The old command line and agent"
"$old" show "$run" | expect 'known compound'
"$old" report "$run" --out "$scratch/run.pdf" >/dev/null
"$old" submit examples/sequence/control.csv --instrument GC-9 --phase DB-5 --wait --json | jq -e '[.runs[0].peaks[].index | numbers] | length > 0' >/dev/null
"$old" sequence submit examples/sequence/day.csv --method examples/sequence/method.yaml --instrument GC-7 --wait >/dev/null
cp examples/sequence/oil-b.csv "$scratch/folder"
watch
"$old" runs --instrument GC-9 | expect oil-b
for verb in 'instrument list' 'instrument show GC-9' 'alert list' status 'account list' 'audit verify'; do
  # shellcheck disable=SC2086 # A verb is several words.
  "$old" $verb >/dev/null
done

echo "Replay of the mixed store and of the old export, and the old backup"
proven() { "$new" audit verify "$@" --replay --release "$release" --json | jq -ec 'select(.findings == [] and .notReplayed == 0) | {replayed}'; }
proven
proven "$scratch/before.zip"
stop_server
rm -r "$scratch/data"
"$new" restore "$scratch/backup.zip" --data "$scratch/data" >/dev/null
serve "$new" --recover-admin
records >"$scratch/restored.json"
expect_kept "$scratch/before.json" "$scratch/restored.json"
echo "The upgrade works."
