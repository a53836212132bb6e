# Programs that must really start: alone, captured and in pipelines.
n=0
while [ "$n" -lt 200 ]; do
  env true
  folder=$(env printf %s "/srv/$n")
  echo "$folder" | tee last > /dev/null
  n=$((n + 1))
done
cat last
