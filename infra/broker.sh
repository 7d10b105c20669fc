#!/usr/bin/env bash
# Runs a private RabbitMQ on loopback until it is signalled. Its process id is in FOLDER/pid.
# Usage: broker.sh FOLDER AMQP_PORT DISTRIBUTION_PORT EPMD_PORT
# The account is guest/guest unless BROKER_PASSWORD is set; then it is retention, with that password.
set -euo pipefail
mkdir -p "$1"
cd "$1"
umask 077
{
  echo "listeners.tcp.1 = 127.0.0.1:$2"
  [ -z "${BROKER_PASSWORD:-}" ] || printf 'default_user = retention\ndefault_pass = %s\n' "$BROKER_PASSWORD"
} >rabbitmq.conf
echo '[].' >plugins
: >env.conf

# Erlang's schedulers spin while idle, which takes whole cores from the services on a small machine.
export HOME=$PWD ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT=$4 ERL_AFLAGS='-kernel inet_dist_use_interface {127,0,0,1}' \
  RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS='+sbwt none +sbwtdcpu none +sbwtdio none' \
  RABBITMQ_NODENAME=retention@localhost RABBITMQ_DIST_PORT=$3 RABBITMQ_CONF_ENV_FILE=$PWD/env.conf RABBITMQ_PID_FILE=$PWD/pid \
  RABBITMQ_CONFIG_FILE=$PWD/rabbitmq.conf RABBITMQ_ENABLED_PLUGINS_FILE=$PWD/plugins RABBITMQ_MNESIA_BASE=$PWD/data RABBITMQ_LOG_BASE=$PWD/log

epmd -address 127.0.0.1 -port "$4" &
epmd=$!
# Erlang would otherwise start a name server of its own, which nobody stops.
until epmd -port "$4" -names >/dev/null 2>&1; do kill -0 "$epmd"; sleep 0.05; done
/usr/lib/rabbitmq/bin/rabbitmq-server &
rabbit=$!
trap 'kill "$rabbit" 2>/dev/null && wait "$rabbit"; kill "$epmd"' EXIT
trap 'exit 0' INT TERM
wait "$rabbit"
