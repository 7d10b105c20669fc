#!/usr/bin/env bash
# Builds an earlier release from its commit, and prints its folder, for 'retention audit verify --release'.
# Usage: infra/build-release.sh VERSION [FOLDER]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-}
commit=$(awk -F '\t' -v version="$version" 'NR > 1 && $1 == version { print $2 }' "$root/infra/releases.tsv")
if [ -z "$commit" ]; then
  echo "Give one of these releases: $(tail -n +2 "$root/infra/releases.tsv" | cut -f1 | xargs)" >&2
  exit 2
fi
out=${2:-$root/artifacts/releases/$version}
if [ -e "$out/retention.dll" ] && [ "$(cat "$out/COMMIT" 2>/dev/null)" = "$commit" ]; then
  echo "$out"
  exit
fi
if [ -n "$(ls -A "$out" 2>/dev/null)" ]; then
  echo "$out is not empty. Remove it, or name another folder." >&2
  exit 1
fi
if ! git -C "$root" cat-file -e "$commit^{commit}" 2>/dev/null; then
  echo "This clone lacks the commit $commit. Fetch the whole history: git fetch --unshallow" >&2
  exit 1
fi

# Outside the checkout, so that none of today's build settings reach it.
source=$(mktemp -d)
trap 'rm -rf "$source"' EXIT
git -C "$root" archive "$commit" | tar -x -C "$source"
(cd "$source" && dotnet build services/Retention.Cli --configuration Release --verbosity quiet --tl:off \
  -p:RunAnalyzers=false -p:Precompile=false >&2)
mkdir -p "$out"
cp -r "$source/artifacts/bin/Retention.Cli/release/." "$out"
echo "$commit" >"$out/COMMIT"
echo "$out"
