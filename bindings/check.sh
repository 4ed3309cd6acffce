#!/usr/bin/env bash
# Tests the Python package and the C library against the debug build, which it shares with
# `cargo test --workspace`. Takes ruff, mypy, pytest and maturin from the given folder of a virtual
# environment, or else from the path.
set -euo pipefail

tools=${1:+$(cd "$1" && pwd):}
cd "$(dirname "$0")/.."
cargo build --workspace --all-targets
# Only now, since pyo3 builds anew when the path changes.
PATH=$tools$PATH
built=$(cd "${CARGO_TARGET_DIR:-target}/debug" && pwd)
work=$built/bindings-check
rm -rf "$work"
mkdir -p "$work"

check_python() (
    cd bindings/python
    cp -r smt_lra "$work"
    [[ $(uname) == Darwin ]] && shared=dylib || shared=so
    cp "$built/libsmt_lra_python.$shared" "$work/smt_lra/_native.abi3.so"
    ruff check --no-cache .
    ruff format --no-cache --check --quiet .
    mypy --cache-dir "$work/mypy" --strict smt_lra backend benchmark.py
    cd "$work"
    python3 -m mypy.stubtest smt_lra._native
    python3 -m pytest -q -p no:cacheprovider --doctest-modules smt_lra "$OLDPWD/tests"
)

check_c() (
    bindings/c/install.sh "$work/c" "$built"
    export PKG_CONFIG_PATH=$work/c/lib/pkgconfig LD_LIBRARY_PATH=$work/c/lib
    read -ra flags <<<"$(pkg-config --cflags --libs smt-lra)"
    read -ra static <<<"$(pkg-config --cflags --libs --static smt-lra)"
    warnings=(-Wall -Wextra -Wpedantic -Werror)
    c++ "${warnings[@]}" -fsyntax-only -x c++ "$work/c/include/smt_lra.h"
    for source in bindings/c/examples/*.c bindings/c/tests/*.c; do
        compile=(cc -std=c99 -g -pthread -fsanitize=address "${warnings[@]}" "$source")
        "${compile[@]}" "${flags[@]}" -o "$work/shared"
        "${compile[@]}" "${static[@]/-lsmt_lra/$work/c/lib/libsmt_lra.a}" -o "$work/static"
        "$work/shared"
        LD_LIBRARY_PATH= "$work/static" >/dev/null
    done
)

check_python
check_c
