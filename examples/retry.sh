#!/usr/bin/env shell
# Runs a command until it succeeds, doubling the pause each time.
# usage: retry.sh [-n TRIES] [-p MILLISECONDS] COMMAND [ARG...]
set -euo pipefail

tries=5 pause=500
while getopts n:p: option; do
  case $option in
    n) tries=$OPTARG ;;
    p) pause=$OPTARG ;;
    *) exit 2 ;;
  esac
done
shift $((OPTIND - 1))
: "${1:?give a command to run}"

for ((try = 1; ; try++, pause *= 2)); do
  "$@" && exit
  status=$?
  echo "try $try of $tries failed with status $status" >&2
  ((try < tries)) || exit "$status"
  sleep "$(printf '%d.%03d' $((pause / 1000)) $((pause % 1000)))"
done
