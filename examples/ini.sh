#!/usr/bin/env shell
# Prints the settings of an INI file as section.key=value, or only one value.
# usage: ini.sh FILE [SECTION.KEY]
set -euo pipefail
shopt -s extglob

trim() {
  local text=${1##+([[:space:]])}
  printf '%s' "${text%%+([[:space:]])}"
}

declare -A values
keys=() section=
while IFS= read -r line || [[ $line ]]; do
  line=$(trim "$line")
  if [[ $line =~ ^\[(.+)\]$ ]]; then
    section=${BASH_REMATCH[1]}.
  elif [[ $line == [^\#\;]*=* ]]; then
    key=$section$(trim "${line%%=*}")
    [[ -v values[$key] ]] || keys+=("$key")
    values[$key]=$(trim "${line#*=}")
  fi
done < "${1:?give a file}"

if (($# > 1)); then
  printf '%s\n' "${values[$2]?no such setting}"
else
  for key in "${keys[@]}"; do printf '%s=%s\n' "$key" "${values[$key]}"; done
fi
