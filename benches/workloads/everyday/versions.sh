# What a version manager does to choose among releases.
for n in $(seq 60); do echo "v$((n / 20)).$((n % 20 / 4)).$((n % 4))"; done > releases
part() { printf '%s\n' "$1" | sed 's/^v//' | cut -d. -f"$2"; }
best=0
while read -r release; do
  echo "$release" | grep -Eq '^v[0-9]+(\.[0-9]+){2}$' || continue
  [ "$(uname -s)" = Linux ] || continue
  rank=$(($(part "$release" 1) * 400 + $(part "$release" 2) * 20 + $(part "$release" 3)))
  [ "$rank" -gt "$best" ] && best=$rank chosen=$release
done < releases
echo "$chosen"
