# shellcheck shell=bash
# shellcheck disable=SC2154 # common.sh, which is sourced first, sets root and cores
# What the trials of other systems share. Each tries the last commit, and keeps its folder, so that
# it builds only what has changed the next time. Delete the folder to start from nothing.

trials=${PROXCHECK_TRIALS:-$root/build-trials}
mkdir -p "$trials"

# Makes a Debian 13 tree in a folder, whole or not at all. The rest are options of mmdebstrap.
require_debian_13() {
  [ ! -d "$1" ] || return 0
  [ "$(id -u)" -eq 0 ] || { say "a Debian tree can only be made by root"; exit 2; }
  require_packages mmdebstrap debian-archive-keyring
  rm -rf "$1.draft"
  mmdebstrap --quiet "${@:2}" trixie "$1.draft"
  mv "$1.draft" "$1"
}

# Makes a folder a checkout of the last commit.
check_out() {
  git init --quiet "$1"
  git -C "$1" fetch --quiet "$root" HEAD
  git -C "$1" checkout --quiet --force --detach FETCH_HEAD
}

# Runs a command in a tree's /src, with nothing of this system but its network and certificates.
in_tree() {
  cp /etc/ssl/certs/ca-certificates.crt "$1/etc/host-certificates.crt"
  cp /etc/hosts /etc/resolv.conf "$1/etc"
  # shellcheck disable=SC2016 # the inner shell expands these
  unshare --mount sh -c 'mount -t proc proc "$1/proc" && mount --rbind /dev "$1/dev" && exec chroot "$@"' \
    sh "$1" env -i -C /src HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin CI=true \
    PIP_CERT=/etc/host-certificates.crt "CMAKE_BUILD_PARALLEL_LEVEL=$cores" "${@:2}"
}

# The command must pass a slice of `verify`, write the committed vectors, and answer as this
# system's program, or the one that PROXCHECK names, does on seeded runs and on their traces.
require_same_answers() (
  [ -n "${PROXCHECK:-}" ] || build_targets proxcheck
  own=${PROXCHECK:-$root/build/proxcheck}
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cd "$work" || exit
  "$@" verify --cases 3 --jobs "$cores" | tail -n 2
  "$@" vectors --out vectors
  diff --recursive --exclude schemas vectors "$root/vectors"
  for loss in squared logistic hinge; do
    for method in sppm sppm-oc l-svrp point-saga; do
      problem=("$root/examples/data.libsvm" --loss "$loss" --l2 0.1 --method "$method")
      "$own" run "${problem[@]}" --gamma 0.5 --steps 100 --seed 1 >trace.csv
      "$@" run "${problem[@]}" --gamma 0.5 --steps 100 --seed 1 | cmp - trace.csv
      for gamma in 0.5 0.5000001; do
        check=(check "${problem[0]}" trace.csv "${problem[@]:1}" --gamma "$gamma")
        diff <("$own" "${check[@]}" || echo "exit $?") <("$@" "${check[@]}" || echo "exit $?")
      done
    done
  done
  say "the answers are the same"
)
