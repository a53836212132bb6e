# Functions that return strings through $( ).
pad() { printf '%05d' "$1"; }
tag() { echo "<$(pad "$1")>"; }
n=0
while [ "$n" -lt 2000 ]; do
  last=$(tag "$n")
  n=$((n + 1))
done
echo "$last"
