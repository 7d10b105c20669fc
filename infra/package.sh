#!/usr/bin/env bash
# Builds the .NET tool, the two libraries and the self-contained builds into artifacts/packages.
set -euo pipefail
cd "$(dirname "$0")/.."
source infra/packages.sh
need zip
out=$PWD/artifacts/packages
version=$(dotnet msbuild services/Retention.Cli -getProperty:Version)
quiet=(--configuration Release --verbosity quiet --tl:off -p:RunAnalyzers=false)
rm -rf "$out"

for project in shared/Retention.Science shared/Retention.Formats services/Retention.Cli; do
  echo "Packing $project"
  dotnet pack "$project" "${quiet[@]}" --output "$out"
done

for system in linux-x64 win-x64; do
  echo "Publishing for $system"
  name=retention-$version-$system
  # In a folder of its own, since a restore for one system changes the files that an ordinary build reads.
  dotnet publish services/Retention.Cli "${quiet[@]}" --runtime "$system" --self-contained -p:PackAsTool=false -p:IsPackable=false \
    --artifacts-path "$PWD/artifacts/publishing" --output "$out/$name"
  if [ "$system" = win-x64 ]; then (cd "$out" && zip -qr "$name.zip" "$name"); else tar -C "$out" -czf "$out/$name.tar.gz" "$name"; fi
  rm -r "${out:?}/$name"
done
ls -sh "$out"
