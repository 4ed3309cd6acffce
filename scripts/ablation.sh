#!/usr/bin/env bash
# Runs the default configuration beside itself with each technique switched off in turn.
set -euo pipefail

if [[ $# -eq 0 || $1 == -* ]]; then
    echo "usage: $0 BENCHMARKS... [FLAGS OF smt-lra-bench run]" >&2
    exit 2
fi
binaries=${SMT_LRA_BINARIES:-$(cd "$(dirname "$0")/.." && pwd)/target/release}

solvers=(--solver default=smt-lra)
for flag in $("$binaries/smt-lra" --help | sed -n '/for ablation:$/,/^[A-Z].*:$/p' |
    grep -oE '^ +--[a-z-]+'); do
    solvers+=(--solver "no-${flag#--}=smt-lra $flag=false")
done
exec "$binaries/smt-lra-bench" run --baseline default "${solvers[@]}" "$@"
