#!/bin/bash
# Builds and runs the benchmarks: all of them, or those named.
# usage: tools/bench.sh [NAME...]
set -euo pipefail
cd "$(dirname "$0")/.."
build=${GLIM_BUILD:-build}

names=("$@")
if [ ${#names[@]} -eq 0 ]; then
    for source in tests/bench/*.c; do
        names+=("$(basename "$source" .c)")
    done
fi

cmake -B "$build" >/dev/null
cmake --build "$build" --parallel "$(nproc)" --target "${names[@]/#/bench_}" >&2

status=0
for name in "${names[@]}"; do
    printf '\n== %s\n' "$name"
    "$build/tests/bench_$name" || status=1
done
exit "$status"
