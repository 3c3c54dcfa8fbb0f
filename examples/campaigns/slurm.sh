#!/usr/bin/env bash
# Submits `verify` as a Slurm job array, waits, and merges the shards:  slurm.sh 8 --cases 20000
# The current folder must be shared with the nodes.
set -euo pipefail
proxcheck=${PROXCHECK:-proxcheck}
shards=$1
shift
results=$(mktemp -d shards.XXXXXX)

# A shard that finds a violation exits 1, so sbatch's own exit code says nothing. Exit codes 0, 1
# and 3 are verdicts, which `merge` judges. Any other goes in the shard's log.
# shellcheck disable=SC2016 # the job's shell expands these
job="$(printf '%q ' "$proxcheck" verify --jobs 1 --json "$@") --shard \$SLURM_ARRAY_TASK_ID/$shards"'
code=$?; case $code in 0 | 1 | 3) ;; *) echo "exited with code $code" >&2 ;; esac; exit $code'
sbatch --wait --array "1-$shards" --output "$results/%a.json" --error "$results/%a.log" \
  --wrap "$job" >&2 || true

for shard in $(seq "$shards"); do
  [ -e "$results/$shard.log" ] || { echo "shard $shard/$shards: never started" >&2; exit 2; }
  sed "s|^|shard $shard/$shards: |" "$results/$shard.log" >&2
done
"$proxcheck" merge "$results"/*.json
