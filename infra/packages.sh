# shellcheck shell=bash
# What the other scripts share: their settings, and a way to install Debian packages. Source it.

export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MASSTRANSIT_USAGE_TELEMETRY=false TESTINGPLATFORM_TELEMETRY_OPTOUT=1
# Build servers would outlive the script.
export MSBUILDDISABLENODEREUSE=1
# shellcheck disable=SC2034 # For the scripts that source this.
retention=$PWD/artifacts/bin/Retention.Cli/release/retention

if ! dotnet --list-sdks 2>/dev/null | grep -q '^10\.'; then
  echo "The .NET 10 SDK is needed: https://dotnet.microsoft.com/download" >&2
  exit 1
fi

has() {
  case $1 in
    postgresql) compgen -G '/usr/lib/postgresql/*/bin/pg_ctl' >/dev/null || command -v pg_ctl >/dev/null ;;
    rabbitmq-server) [ -x /usr/lib/rabbitmq/bin/rabbitmq-server ] ;;
    pgbouncer) [ -x /usr/sbin/pgbouncer ] ;;
    libatomic1) /sbin/ldconfig --print-cache | grep 'libatomic\.so\.1 ' >/dev/null ;;
    netcdf-bin) command -v ncdump >/dev/null ;;
    poppler-utils) command -v pdftotext >/dev/null ;;
    systemd) command -v systemd-analyze >/dev/null ;;
    wine64) [ -x /usr/lib/wine/wine64 ] ;;
    fonts-*) [ -d "/usr/share/doc/$1" ] ;;
    python3-*) /usr/bin/python3 -c "import ${1#python3-}" 2>/dev/null ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

# Debian has no S3 store, so this installs one where micromamba is. It fails if there is none afterwards.
want_seaweedfs() {
  if [ -x artifacts/seaweedfs/bin/weed ] || has weed; then return 0; fi
  has micromamba || return 1
  echo "Installing SeaweedFS"
  micromamba create --yes --quiet --prefix "$PWD/artifacts/seaweedfs" --channel conda-forge seaweedfs
}

# Installs those of the packages that are missing: as root, or with sudo, or else says how and stops.
need() {
  local package missing=() root=()
  for package; do has "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then root=(sudo); fi
  if ! command -v apt-get >/dev/null || ! "${root[@]}" true 2>/dev/null; then
    echo "Some packages are missing. Install them, and run this again:" >&2
    echo "    sudo apt-get update && sudo apt-get install ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing ${missing[*]}"
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Builds a project or the solution for release.
build() {
  echo "Building $1"
  dotnet build "$1" --configuration Release --verbosity quiet --tl:off "${@:2}"
}
