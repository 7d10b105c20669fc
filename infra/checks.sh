# shellcheck shell=bash
# What the checks of a release share: a scratch folder, one server at a time, and a browser's cookies. Source it.
scratch=$(mktemp -d)
server=

clean_up() {
  [ -z "$server" ] || stop_server
  rm -rf "$scratch"
}
trap clean_up EXIT

# Reads all of its input, and fails unless a line matches.
expect() {
  grep "$@" >/dev/null || { echo "Expected to see: $*" >&2; return 1; }
}

# Runs a command that serves the demo, and sets $link to the link that signs in.
start_server() { start_until 'http://[^ ]*/sign-in/link[^ ]*' "$@"; }

# Runs a server until it prints a pattern, and sets $link to what matches.
start_until() {
  local pattern=$1
  shift
  "$@" >"$scratch/server.log" 2>&1 &
  server=$!
  until link=$(grep -o "$pattern" "$scratch/server.log"); do
    kill -0 "$server" 2>/dev/null || { cat "$scratch/server.log" >&2; server=; return 1; }
    sleep 0.3
  done
  export link
}

stop_server() {
  kill "$server"
  wait "$server"
  server=
}

browse() {
  curl --silent --show-error --fail --location --noproxy '*' --cookie "$scratch/cookies" --cookie-jar "$scratch/cookies" "$1"
}
