#!/usr/bin/env bash
#SBATCH --job-name=cnum
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --requeue
#
# One shard for each task of a job array, which must count from 0. With cnum installed:
#
#   sbatch --wait --array=0-15 examples/slurm.sh --type lshift --width 72
#   cnum merge shards/*.json
#
# At its time limit Slurm sends SIGTERM, and the shard saves its checkpoint. Submit the job again to
# go on. To run only some tasks again, export SHARDS with the full number.
set -euo pipefail

index=$SLURM_ARRAY_TASK_ID
mkdir -p shards
exec "${CNUM:-cnum}" "$@" --shard "$index/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --memory "${SLURM_MEM_PER_NODE:-2048}" \
  --checkpoint "shards/$index.checkpoint" >"shards/$index.json"
