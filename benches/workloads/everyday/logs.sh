# Summing up a log, one question at a time.
for n in $(seq 200); do
  echo "10.0.0.$((n % 7)) GET /page/$((n % 23)).html $((200 + n % 3 * 102))"
done > access.log
for page in $(seq 0 22) $(seq 0 22); do
  hits=$(grep -c " /page/$page\.html " access.log)
  lost=$(grep " /page/$page\." access.log | grep -E ' 40[0-9]$' | wc -l)
  top=$(grep -F "/$page.html" access.log | cut -d' ' -f1 | sort | uniq | head -1)
  echo "$page $hits $lost $top"
done
