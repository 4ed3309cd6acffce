#!/usr/bin/env bash
# Checks the Python scripts with ruff and mypy, taken from the given folder or else from the path.
set -euo pipefail

tools=${1:+$(cd "$1" && pwd)/}
cd "$(dirname "$0")/.."
"${tools}ruff" check --no-cache scripts
"${tools}mypy" --cache-dir /dev/null --ignore-missing-imports --no-namespace-packages --disallow-untyped-defs \
    scripts/*.py scripts/*/*.py
