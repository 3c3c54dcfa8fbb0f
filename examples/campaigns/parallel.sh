#!/usr/bin/env bash
# Runs `verify` in shards under GNU parallel, and merges them:  parallel.sh 8 --cases 20000
# Options for parallel, such as --sshlogin to reach other machines, go in the variable PARALLEL.
set -euo pipefail
proxcheck=${PROXCHECK:-proxcheck}
shards=$1
shift
results=$(mktemp -d)
trap 'rm -r "$results"' EXIT

# A shard that finds a violation exits 1, so parallel's own exit code says nothing.
seq "$shards" | parallel --quote --joblog "$results/log" --results "$results/{}.shard" \
  "$proxcheck" verify --shard "{}/$shards" --jobs 1 --json "$@" >/dev/null || true
for errors in "$results"/*.shard.err; do
  [ ! -s "$errors" ] || sed "s|^|shard $(basename "$errors" .shard.err)/$shards: |" "$errors" >&2
done

# Exit codes 0, 1 and 3 are verdicts, which `merge` judges. Any other ending is a failure.
awk -F '\t' -v shards="$shards" '
  NR > 1 && ($7 !~ /^[013]$/ || $8 != 0) {
    print "shard " $1 "/" shards ": " ($8 != 0 ? "ended by signal " $8 : "exited with code " $7)
    failed = 2
  }
  END { exit failed }' "$results/log" >&2
"$proxcheck" merge "$results"/*.shard
