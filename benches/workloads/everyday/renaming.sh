# Working out new names for files, and noting them in a list.
: > plan
n=0
while [ "$n" -lt 100 ]; do
  path="photos/Trip $((n % 9))/IMG $n (copy).JPEG"
  album=$(basename "$(dirname "$path")" | tr 'A-Z ' 'a-z_')
  name=$(basename "$path" .JPEG | sed -E 's/ \(copy\)$//; s/ +/-/g')
  echo "$album/$name.jpg" | tr -s '_-' >> plan
  n=$(expr "$n" + 1)
done
tail -n 2 plan
