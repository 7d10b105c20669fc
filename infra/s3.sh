#!/usr/bin/env bash
# Runs a private S3 store (SeaweedFS) on loopback until it is signalled. It reports to nobody.
# Usage: s3.sh FOLDER S3_PORT PORT...   with seven more free ports, for SeaweedFS's own parts.
# The keys are S3_ACCESS_KEY and S3_SECRET_KEY. SEAWEEDFS names the program, if it is not where infra/test.sh installs it.
set -euo pipefail
weed=${SEAWEEDFS:-$(cd "$(dirname "$0")/.." && pwd)/artifacts/seaweedfs/bin/weed}
[ -x "$weed" ] || weed=weed
mkdir -p "$1"
cd "$1"
umask 077
printf '{"identities":[{"name":"retention","credentials":[{"accessKey":"%s","secretKey":"%s"}],"actions":["Admin","Read","Write","List"]}]}\n' \
  "${S3_ACCESS_KEY:?}" "${S3_SECRET_KEY:?}" >s3.json

# A new bucket would get seven volumes, which on a busy machine can outlast a request.
export WEED_MASTER_VOLUME_GROWTH_COPY_1=1
exec "$weed" -logtostderr server -dir . -ip 127.0.0.1 -ip.bind 127.0.0.1 -master.telemetry=false \
  -s3 -s3.config s3.json -s3.ip.bind 127.0.0.1 -s3.port "$2" -s3.port.grpc "$3" -s3.port.iceberg 0 \
  -master.port "$4" -master.port.grpc "$5" -volume.port "$6" -volume.port.grpc "$7" -filer.port "$8" -filer.port.grpc "$9" \
  -master.volumeSizeLimitMB 1024 -volume.max 200 -volume.preStopSeconds 0
