# Reading a long file of functions, of which one is called.
n=0
[ -f functions ] || while [ "$n" -lt 1000 ]; do
  cat <<END
# Installs the tool number $n, unless it is there.
install_$n() {
  target="\${PREFIX:-/opt}/tool-$n"
  if [ -d "\$target" ] && [ "\${FORCE-}" != yes ]; then
    echo "tool $n is at \$target" >&2
    return 1
  fi
  case "\$(uname -m)" in x86_64 | amd64) kind=x64 ;; *) kind=other ;; esac
  for step in fetch unpack link; do last="\$step \$target"; done
}
END
  n=$((n + 1))
done >> functions
for turn in 1 2 3 4 5 6 7 8 9 10; do . ./functions; done
install_3 && echo "$last"
