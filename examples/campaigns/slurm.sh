#!/usr/bin/env bash
# Submits `verify` as a Slurm job array, waits, and merges the shards:  slurm.sh 8 --cases 20000
# The current folder must be shared with the nodes.
set -euo pipefail
proxcheck=${PROXCHECK:-proxcheck}
shards=$1
shift
results=$(mktemp -d shards.XXXXXX)

# A shard that finds a violation exits 1. It is `merge` that judges, and that refuses a lost shard.
sbatch --wait --array "1-$shards" --output "$results/%a.json" --error "$results/%a.log" \
  --wrap "$(printf '%q ' "$proxcheck" verify --jobs 1 --json "$@") --shard \$SLURM_ARRAY_TASK_ID/$shards" \
  >&2 || true
"$proxcheck" merge "$results"/*.json
