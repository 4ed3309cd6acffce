#!/usr/bin/env bash
# Solves one formula as a Slurm array of parts, and prints sat, unsat or unknown:
#
#   scripts/slurm-parts.sh 64 problem.smt2 parts/ --time=60 --mem=4G -- --model
#
# The folder, which every node must see, keeps the parts' answers. The same command again runs only
# those that have none. SMT_LRA names the solver if it is not on the PATH.
set -euo pipefail

fail() {
    echo "$0: $1" >&2
    exit 2
}

answer_in() {
    grep -sxE 'sat|unsat' "$1" || true
}

# One task of the array. Its output takes its final name only if it has exactly one answer.
if [[ ${1:-} == --task ]]; then
    parts=$2 part=$3/part-$SLURM_ARRAY_TASK_ID
    shift 3
    "$@" --partition "$SLURM_ARRAY_TASK_ID/$parts" >"$part.running" 2>"$part.err"
    case $(answer_in "$part.running") in
        unsat) mv "$part.running" "$part.out" ;;
        sat) mv "$part.running" "$part.out" && scancel "$SLURM_ARRAY_JOB_ID" ;;
        *) exit 1 ;;
    esac
    exit
fi

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]{0,3}$ ]]; then
    echo "usage: $0 PARTS FILE FOLDER [OPTIONS OF SBATCH...] [-- FLAGS OF SMT-LRA...]" >&2
    exit 2
fi
[[ -f $2 ]] || fail "$2 is not a file"
solver=$(command -v "${SMT_LRA:-smt-lra}") || fail "smt-lra is not on the PATH; set SMT_LRA"
mkdir -p "$3"
parts=$1 file=$(realpath -s "$2") folder=$(realpath "$3") solver=$(realpath "$solver") options=()
shift 3
while [[ $# -gt 0 && $1 != -- ]]; do
    options+=("$1")
    shift
done
flags=("${@:2}")
# Flags that the solver refuses should not wait in a queue first.
"$solver" "${flags[@]}" --partition "1/$parts" </dev/null >&2

question="version 1: $parts parts of $(sha256sum <"$file" | cut -c-64) with flags ${flags[*]}"
[[ -e $folder/question ]] || echo "$question" >"$folder/question"
[[ $(<"$folder/question") == "$question" ]] ||
    fail "$folder has the answers for another file, other flags or another number of parts"

# Sets `model` to the output of a part that is sat, if any, and `open` to the unanswered parts.
collect() {
    model='' open=''
    for ((part = 1; part <= parts; part++)); do
        case $(answer_in "$folder/part-$part.out") in
            sat) model=$folder/part-$part.out ;;
            unsat) ;;
            *) open+=${open:+,}$part ;;
        esac
    done
}

# A controller that does not reply may still be running the array.
is_queued() {
    local jobs
    jobs=$(squeue --me --noheader --format=%F) || return 0
    grep -qx "$1" <<<"$jobs"
}

collect
if [[ -z $model && -n $open ]]; then
    # If an earlier call was cut off, its array may be at work still.
    job=$(cat "$folder/job" 2>/dev/null) || true
    if [[ -z $job ]] || ! is_queued "$job"; then
        job=$(sbatch --parsable --job-name=smt-lra --output="$folder/slurm-%a.log" \
            "${options[@]}" --array="$open" "$0" --task "$parts" "$folder" \
            "$solver" "${flags[@]}" "$file")
        job=${job%%;*}
        echo "$job" >"$folder/job"
    fi
    trap 'scancel "$job"' INT TERM
    while is_queued "$job"; do
        sleep 2 || true
    done
    rm "$folder/job"
    collect
fi

if [[ -n $model ]]; then
    cat "$model"
elif [[ -n $open ]]; then
    echo unknown
    echo "$0: no answer from part $open (see $folder); the same command tries those again" >&2
    exit 1
elif [[ $(cat "$folder"/part-*.err | grep -o '(split [0-9a-f]*)' | sort -u | wc -l) -gt 1 ]]; then
    echo unknown
    fail "the parts come from different splits; run one build of the solver, in a new folder"
else
    echo unsat
fi
