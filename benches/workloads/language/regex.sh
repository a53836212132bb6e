# Checking log lines with a regular expression, and rewriting them.
pattern='^([0-9]+) (GET|POST) /[a-z]+/[0-9]*7$'
hits=0
for ((n = 0; n < 30000; n++)); do
  line="$n GET /item/$n"
  [[ $line =~ $pattern ]] && ((hits++))
  line=${line//\//_}
done
echo "$hits $line"
