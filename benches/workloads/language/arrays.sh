# A sieve in an indexed array, and a tally in an associative one.
typeset -A endings
for ((n = 2; n < 100000; n++)); do
  [[ -n ${crossed[n]} ]] && continue
  ((endings[$((n % 10))] += 1))
  for ((multiple = n * n; multiple < 100000; multiple += n)); do crossed[multiple]=1; done
done
echo "${endings[1]} ${endings[7]} ${#crossed[@]}"
