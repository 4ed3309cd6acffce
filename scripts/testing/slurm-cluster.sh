#!/usr/bin/env bash
# Starts a Slurm cluster of one node on localhost, tests slurm-parts.sh and slurm-array.sh on it,
# and stops it. It needs Debian's slurm-wlm, and root. All that it writes is in a temporary folder.
set -euo pipefail

if [[ $# -ne 1 || $1 == -* ]]; then
    echo "usage: $0 FOLDER_WITH_THE_BINARIES" >&2
    exit 2
fi
fail() {
    echo "$0: $1" >&2
    exit 1
}
scripts=$(realpath "$(dirname "$0")/..")
SMT_LRA=$(realpath "$1/smt-lra") SMT_LRA_BENCH=$(realpath "$1/smt-lra-bench")
# The daemons listen on the address of the machine's own name.
[[ $(getent ahostsv4 "$(hostname)") == 127.* ]] || fail "$(hostname) is not a loopback address"

work=$(mktemp -d)
export SMT_LRA SMT_LRA_BENCH SLURM_CONF=$work/slurm.conf
chmod 755 "$work"
cd "$work"
daemons=()

# Waits for a command to succeed.
await() {
    for _ in {1..240}; do
        "$@" && return
        sleep 0.5
    done
    tail ./*.log >&2
    fail "gave up waiting for: $*"
}
is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
is_empty() { [[ -z $(squeue --noheader) ]]; }
expect() { [[ $2 == "$3" ]] || fail "$1: expected '$2', found '$3'"; }

stop() {
    if [[ -e up ]]; then
        scancel --me && (await is_empty) || true
    fi
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap stop EXIT

port=${PORT:-16817}
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=5
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=20000
PartitionName=test Nodes=ALL Default=YES
CONF
mkdir state spool
mungekey --create --keyfile=munge.key
munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" &>munged.log &
daemons+=($!)
await test -S munge.socket
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D &>slurmd.log &
daemons+=($!)
await is_idle
touch up
listening=$(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | awk '{ print $4 }')
! grep -qv '^127\.' <<<"$listening" || fail "the daemons listen beyond localhost: $listening"

# Jobs of lengths 1, 2, … on one machine. They fit if the horizon is at least their sum.
schedule() {
    local jobs=$1 horizon=$2
    for ((job = 1; job <= jobs; job++)); do
        echo "(declare-const s$job Real) (assert (<= 0 s$job (- $horizon $job)))"
        for ((other = 1; other < job; other++)); do
            echo "(assert (or (<= (+ s$job $job) s$other) (<= (+ s$other $other) s$job)))"
        done
    done
    echo "(check-sat)"
}
mkdir files
schedule 5 14 >files/unsat.smt2
schedule 5 15 >files/sat.smt2

# The solver, except that it stalls if a file named stall-ARGUMENT exists, with - for each /.
cat >stalling <<STALL
#!/bin/bash
for argument; do
    if [[ -n \${SLURM_JOB_ID:-} && -e $work/stall-\${argument//\//-} ]]; then
        touch $work/stalled
        exec sleep 100
    fi
done
exec $SMT_LRA "\$@"
STALL
chmod +x stalling
parts() {
    SMT_LRA=$work/stalling "$scripts/slurm-parts.sh" "$@" -- --schedules scouting_polls:0
}

echo "A part that is killed gives unknown, and only it is run again."
touch stall-2-4
parts 4 files/unsat.smt2 unsat >answer 2>complaint &
submitter=$!
await test -e stalled
scancel --signal=KILL --full "$(<unsat/job)_2"
wait $submitter && fail "a killed part went unnoticed"
expect "killed part" unknown "$(<answer)"
grep -q 'no answer from part 2 ' complaint || fail "the lost part is not named: $(<complaint)"
rm stall-2-4 stalled
touch stall-{1,3,4}-4
expect "second attempt" unsat "$(parts 4 files/unsat.smt2 unsat)"
[[ ! -e stalled ]] || fail "a part that had answered was run again"

echo "Answers from different splits, or to another question, do not add up."
sed -i 's/(split [0-9a-f]*)/(split 1)/' unsat/part-3.err
expect "other split" unknown "$(parts 4 files/unsat.smt2 unsat 2>/dev/null)"
expect "other file" "" "$(parts 4 files/sat.smt2 unsat 2>/dev/null)"

echo "The first sat cancels the rest."
start=$SECONDS
expect "satisfiable" sat "$(parts 4 files/sat.smt2 sat)"
((SECONDS - start < 100)) || fail "the stalled parts were waited for"
rm -f stall-* stalled

echo "A shard of a benchmark run that is killed can be resumed."
shards() {
    sbatch --parsable --array="$1" "$scripts/slurm-array.sh" 2 run "$work/files" --timeout 200 \
        --solver "stalling=$work/stalling" --output shards/
}
touch "stall-${work//\//-}-files-unsat.smt2"
job=$(shards 1-2)
await test -e stalled
scancel "${job}_2"
await is_empty
expect "runs of the first attempt" 1 "$(cat shards/*.csv | grep -c 'sat\.smt2')"
rm stall-*
shards 2 >/dev/null
await is_empty
expect "runs in all" 2 "$(cat shards/*.csv | grep -c 'sat\.smt2')"
"$SMT_LRA_BENCH" report shards
echo "All passed."
