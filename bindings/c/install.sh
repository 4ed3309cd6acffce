#!/usr/bin/env bash
# Installs the C library: the header, the shared and static libraries, and a pkg-config file.
#
#   bindings/c/install.sh PREFIX [BUILT]
#
# It builds the libraries, unless BUILT names the folder in which cargo has left them.
# DESTDIR, if set, goes before PREFIX, as packagers expect.
set -euo pipefail

if [[ $# -lt 1 || $# -gt 2 || $1 == -* ]]; then
    echo "usage: $0 PREFIX [BUILT]" >&2
    exit 2
fi
here=$(cd "$(dirname "$0")" && pwd)
prefix=$1
[[ $prefix == /* ]] || prefix=$PWD/$prefix
built=${2:-${CARGO_TARGET_DIR:-$here/../../target}/bindings}
if [[ $# -eq 1 ]]; then
    cargo build --manifest-path "$here/Cargo.toml" --profile bindings --target-dir "${built%/*}"
fi

if [[ $(uname) == Darwin ]]; then
    shared=dylib versioned=libsmt_lra.0.dylib system="-lm"
else
    shared=so versioned=libsmt_lra.so.0 system="-lm -lpthread -ldl"
fi
root=${DESTDIR:-}$prefix
mkdir -p "$root/include" "$root/lib/pkgconfig"
install -m 644 "$here/include/smt_lra.h" "$root/include"
install -m 644 "$built/libsmt_lra_c.a" "$root/lib/libsmt_lra.a"
install -m 755 "$built/libsmt_lra_c.$shared" "$root/lib/$versioned"
ln -sf "$versioned" "$root/lib/libsmt_lra.$shared"
cat >"$root/lib/pkgconfig/smt-lra.pc" <<PC
prefix=${prefix// /\\ }
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: smt-lra
Description: An exact SMT solver for linear real arithmetic
Version: $(sed -n 's/^version = "\(.*\)"$/\1/p' "$here/../../Cargo.toml")
Cflags: -I\${includedir}
Libs: -L\${libdir} -lsmt_lra
Libs.private: $system
PC
