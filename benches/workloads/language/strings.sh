# Taking URLs apart with patterns and `case`.
n=0 secure=0 size=0
while [ "$n" -lt 50000 ]; do
  url="https://host$((n % 50)).example.org:8443/a/b/page$n.html?q=$n"
  rest=${url#*://}
  host=${rest%%[:/]*} path=/${rest#*/}
  path=${path%\?*}
  case $url in https://*[05].html\?*) secure=$((secure + 1)) ;; esac
  size=$((size + ${#host} + ${#path}))
  n=$((n + 1))
done
echo "$secure $size"
