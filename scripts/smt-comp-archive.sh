#!/usr/bin/env bash
# Builds the archive for SMT-COMP: a statically linked smt-lra, its licence and its source.
set -euo pipefail

if [[ $# -gt 1 || ${1:-} == -* ]]; then
    echo "usage: [PROFILE=release] $0 [FOLDER]    (default: target/smt-comp in the project)" >&2
    exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/target/smt-comp}"
folder=$(cd "${1:-$root/target/smt-comp}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"

fail() {
    echo "$0: $1" >&2
    exit 1
}

[[ $(uname -sm) == "Linux x86_64" ]] || fail "the competition runs on x86-64 Linux; build there"
[[ -e .git ]] || fail "the source is listed by git; run this in a checkout"

# The flag goes to the last crate only, so the dependencies of a normal build are reused.
built=$(cargo rustc --locked --profile "${PROFILE:-release}" --bin smt-lra \
    --message-format json-render-diagnostics -- -C target-feature=+crt-static -C strip=symbols |
    sed -n 's/.*"executable":"\([^"]*\)".*/\1/p')
solver=$stage/smt-lra/bin/smt-lra
install -D "$built" "$solver"
if [[ $(ldd "$solver" 2>&1 || true) == *.so* ]]; then
    fail "the binary still needs shared libraries"
fi

# One script in the style of each track, with both output streams merged as the competition does.
expect() {
    local track=$1 wanted=$2 script=$3 found
    found=$(env -i "$solver" "${@:4}" <<<"$script" 2>&1 | tr -s ' \n' ' ') || true
    [[ $found == "$wanted " ]] || fail "$track: expected '$wanted', found '$found'"
}
start='(set-logic QF_LRA) (declare-fun x () Real)'
expect "single query" "unsat" "$start (assert (< x x)) (check-sat) (exit)"
expect "incremental" "success success success success success unsat success sat" \
    "(set-option :print-success true) $start (push 1) (assert (< x x)) (check-sat) (pop 1) (check-sat)"
expect "unsat core" "unsat (b)" \
    "(set-option :produce-unsat-cores true) $start (assert (! (> x 0) :named a))
     (assert (! (< x x) :named b)) (check-sat) (get-unsat-core)"
expect "model validation" "sat ( (define-fun x () Real (/ 1.0 3.0)) )" \
    "(set-option :produce-models true) $start (assert (= (* 3 x) 1)) (check-sat) (get-model)"
# The schedules leave the answer to a second thread, which the static binary must be able to start.
expect "parallel" "sat" \
    "$start (declare-fun y () Real) (assert (or (< x y) (< y x))) (check-sat)" \
    --threads 0 --schedules short+wait_every:1 --simplify=false

cp LICENSE docs/smt-comp.md "$stage/smt-lra"
mkdir "$stage/smt-lra/source"
git ls-files -z | xargs -0 cp --parents -t "$stage/smt-lra/source"

archive=$folder/$("$solver" --version | tr ' ' -)-smt-comp.tar.gz
tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner -czf "$archive" smt-lra
sha256sum "$archive"
