#!/usr/bin/env bash
# Builds smt-lra with profile-guided optimisation, and prints the path of the binary.
set -euo pipefail

if [[ $# -eq 0 || $1 == -* ]]; then
    echo "usage: $0 FILE...    (benchmarks to train on, for at most 2 s each)" >&2
    exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
profiles=$root/target/pgo/profiles
host=$(rustc -vV | sed -n 's/^host: //p')
merge=${LLVM_PROFDATA:-$(rustc --print sysroot)/lib/rustlib/$host/bin/llvm-profdata}
if ! command -v "$merge" >/dev/null; then
    echo "llvm-profdata is missing: run 'rustup component add llvm-tools', or set LLVM_PROFDATA" >&2
    exit 1
fi

build() {
    # With --target, the flags leave the build script and its dependencies alone.
    RUSTFLAGS=$1 cargo build --manifest-path "$root/Cargo.toml" --release --bin smt-lra \
        --target "$host" --target-dir "$root/target/pgo"
}

rm -rf "$profiles"
build "-Cprofile-generate=$profiles"
for file in "$@"; do
    "$root/target/pgo/$host/release/smt-lra" --timeout 2 "$file" >/dev/null
done
"$merge" merge --output "$profiles/merged.profdata" "$profiles"/*.profraw
build "-Cprofile-use=$profiles/merged.profdata"
echo "$root/target/pgo/$host/release/smt-lra"
