# shellcheck shell=bash
# A Debian system in the directory $root, for the scripts in this folder.

suite=${SUITE:-bookworm}
mirror=${MIRROR:-http://deb.debian.org/debian}

# Creates it, unless an earlier run has.
create_root() {
  [[ ! -e $root/etc/shell-test-root ]] || return 0
  if [[ -e $root ]]; then
    echo "$root: exists, and is no finished test root" >&2
    return 1
  fi
  unshare --mount debootstrap --variant=minbase "$suite" "$root" "$mirror" > /dev/null
  echo "deb-src $mirror $suite main" >> "$root/etc/apt/sources.list"
  echo 'APT::Install-Recommends "false";' > "$root/etc/apt/apt.conf.d/no-recommends"
  echo force-unsafe-io > "$root/etc/dpkg/dpkg.cfg.d/no-sync"
  # No package may start a service.
  printf '#!/bin/sh\nexit 101\n' > "$root/usr/sbin/policy-rc.d"
  chmod +x "$root/usr/sbin/policy-rc.d"
  cp /etc/hosts "$root/etc/hosts"
  touch "$root/etc/shell-test-root"
}

# Runs a command in it. Its mounts and processes end with the command.
inside() {
  # shellcheck disable=SC2016
  unshare --mount --pid --fork --kill-child sh -ec '
    mount -t proc proc "$0/proc"
    mount -t devpts -o ptmxmode=666 devpts "$0/dev/pts"
    chroot "$0" "$@"' "$root" \
    /usr/bin/env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 \
    DEBIAN_FRONTEND=noninteractive "$@" < /dev/null
}
