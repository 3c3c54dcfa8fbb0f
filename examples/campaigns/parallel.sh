#!/usr/bin/env bash
# Runs `verify` in shards under GNU parallel, and merges them:  parallel.sh 8 --cases 20000
# Options for parallel, such as --sshlogin to reach other machines, go in the variable PARALLEL.
set -euo pipefail
proxcheck=${PROXCHECK:-proxcheck}
shards=$1
shift
results=$(mktemp -d)
trap 'rm -r "$results"' EXIT

# A shard that finds a violation exits 1. It is `merge` that judges, and that refuses a lost shard.
seq "$shards" | parallel --quote --results "$results/{}.shard" \
  "$proxcheck" verify --shard "{}/$shards" --jobs 1 --json "$@" >/dev/null || true
"$proxcheck" merge "$results"/*.shard
