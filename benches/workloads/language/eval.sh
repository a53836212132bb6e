# A map made of variables, as portable scripts build one.
put() { eval "map_$1=\$2"; }
get() { eval "value=\${map_$1:-0}"; }
n=0
while [ "$n" -lt 40000 ]; do
  get $((n % 5000))
  put $((n % 5000)) $((value + n))
  n=$((n + 1))
done
echo "$value"
