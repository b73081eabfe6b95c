#!/usr/bin/env bash
# Builds the targets in tests/fuzz with clang and the sanitizers, and runs each on FUZZ_RUNS inputs.
# Usage: [FUZZ_RUNS=N] [FUZZ_SEED=N] tools/fuzz.sh [TARGET...]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build='build-fuzz'
runs=${FUZZ_RUNS:-30000}
targets=("$@")
if ((${#targets[@]} == 0)); then
    mapfile -t targets < <(basename -s .c tests/fuzz/*.c)
fi

cmake -B "$build" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DGLIM_FUZZ=ON \
    -DGLIM_SANITIZE=ON -DCMAKE_C_FLAGS_DEBUG="-g -O1" \
    -DCMAKE_C_FLAGS="-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION" >/dev/null
cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]/#/fuzz_}" >/dev/null

status=0
for target in "${targets[@]}"; do
    # Each run starts from the target's own seeds alone, so that it can be repeated.
    corpus=$build/corpus/$target
    rm -rf "$corpus"
    mkdir -p "$corpus"
    if FUZZ_SEED_FOLDER=$corpus "$build/tests/fuzz_$target" -runs="$runs" -seed="${FUZZ_SEED:-1}" \
        -max_len=4096 -timeout=120 -artifact_prefix="$build/$target-" "$corpus" \
        >"$corpus.log" 2>&1; then
        echo "$target: $runs inputs, no fault, $(grep -o 'cov: [0-9]*' "$corpus.log" | tail -n 1)"
    else
        tail -n 50 "$corpus.log" >&2
        echo "$target: FAILED; to repeat it, give $build/tests/fuzz_$target the file named above" >&2
        status=1
    fi
done
exit "$status"
