#!/usr/bin/env bash
#SBATCH --job-name=smt-lra-bench
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=8G
#SBATCH --time=04:00:00
#SBATCH --requeue

# Runs one shard of `smt-lra-bench run` or `compare` in each task of a Slurm array:
#
#   sbatch --array=1-8 scripts/slurm-array.sh 8 run QF_LRA --timeout 60 --output shards/
#   smt-lra-bench report shards
#
# The number of shards is an argument, not the size of the array, so that `--array=3,5` can resume
# just those two. SMT_LRA_BENCH names the tool if it is not on the PATH.
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=1-N slurm-array.sh N run|compare ARGUMENTS..." >&2
    exit 2
fi
shards=$1 subcommand=$2
shift 2

# With exec, Slurm's SIGTERM reaches the tool, which keeps the runs that it has finished.
exec "${SMT_LRA_BENCH:-smt-lra-bench}" "$subcommand" --shard "$SLURM_ARRAY_TASK_ID/$shards" "$@"
