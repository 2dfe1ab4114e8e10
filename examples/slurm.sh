#!/usr/bin/env bash
#SBATCH --job-name=cnum
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --requeue
#
# One shard for each task of a job array, which must count from 0. With cnum installed:
#
#   sbatch --wait --array=0-15 examples/slurm.sh --type alu --ops xor,add --width 7
#   cnum merge shards/*.json
#
# At its time limit Slurm sends SIGTERM, and the shard saves its checkpoint. Submit the job again to
# go on. To run only some tasks again, export SHARDS with the full number.
set -euo pipefail

index=$SLURM_ARRAY_TASK_ID
threads=${SLURM_CPUS_PER_TASK:-1}
# To Slurm and to cnum alike, 0 is all the memory that the job may use.
memory=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * threads))}
mkdir -p shards
"${CNUM:-cnum}" "$@" --shard "$index/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --threads "$threads" \
  --memory "$memory" --checkpoint "shards/$index.checkpoint" >"shards/$index.part" &
shard=$!
trap 'kill -TERM "$shard" 2>/dev/null || true' TERM
# A signal ends a wait early, so it waits until the shard is gone.
while kill -0 "$shard" 2>/dev/null; do wait "$shard" || true; done
status=0
wait "$shard" || status=$?
# A run that was refused, as one of another problem is, leaves the earlier output as it was.
if [[ -s shards/$index.part ]]; then mv "shards/$index.part" "shards/$index.json"; fi
rm -f "shards/$index.part"
exit "$status"
