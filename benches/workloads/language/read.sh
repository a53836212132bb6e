# Writing a table, and reading its fields back.
n=0
while [ "$n" -lt 50000 ]; do
  echo "$n,item $n,$((n % 97)),in stock"
  n=$((n + 1))
done > table
total=0
while IFS=, read -r _ _ price _; do total=$((total + price)); done < table
echo "$total"
