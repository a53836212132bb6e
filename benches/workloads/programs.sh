# Programs alone, captured and in pipelines.
n=0
while [ "$n" -lt 200 ]; do
  env true
  folder=$(dirname "/srv/$n/file")
  echo "$folder" | sed s/srv/var/ > last
  n=$((n + 1))
done
cat last
