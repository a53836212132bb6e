#!/usr/bin/env shell
# Runs each line of standard input as a command, a few at a time, and prints
# their output in the order of the lines.
# usage: parallel.sh [JOBS] < commands
set -uo pipefail

most=${1:-4} running=0 failures=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

collect() {
  wait -n || ((++failures))
  ((running--))
}

mapfile -t commands
for index in "${!commands[@]}"; do
  ((running < most)) || collect
  (eval "${commands[index]}") &> "$scratch/$index" &
  ((++running))
done
while ((running)); do collect; done

for index in "${!commands[@]}"; do cat "$scratch/$index"; done
((failures == 0)) || { echo "$failures failed" >&2; exit 1; }
