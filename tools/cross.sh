#!/bin/bash
# Builds the library as scalar code, for SSE2, for AVX2 and for aarch64 with NEON, and checks that
# all four draw the same frames, bit for bit. Needs an x86-64 host.
set -euo pipefail
cd "$(dirname "$0")/.."
build="build-cross"

fail() {
    echo "$1" >&2
    exit 1
}

# usage: build NAME COMPILER FLAG...
build() {
    local name=$1 compiler=$2
    shift 2
    # For a Generic system, the library is all that is configured.
    cmake -B "$build/$name" -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER="$compiler" \
        -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$*" -DGLIM_WERROR=ON >/dev/null
    cmake --build "$build/$name" --parallel "$(nproc)" --target glim >/dev/null
    "$compiler" -O1 -std=c11 -static -I. -Iengine/include tests/cross/frames.c \
        "$build/$name/libglim.a" -o "$build/$name/frames"
}

# usage: expect_vectors NAME OBJDUMP SUFFIX PATTERN
expect_vectors() {
    local loop
    for loop in draw_noise glim_blend_plane glim_levels_of wave_floats hsv_floats noise_floats; do
        "$2" --disassemble="$loop$3" "$build/$1/frames" | grep -E "$4" >/dev/null ||
            fail "$loop is not vector code in the $1 build"
    done
}

[ "$(uname -m)" = x86_64 ] || fail "This check needs an x86-64 host."

build scalar gcc -O2 -fno-tree-vectorize -fno-tree-slp-vectorize -DGLIM_BASELINE
build sse2 gcc -O3 -DGLIM_BASELINE
build avx2 gcc -O3
build neon aarch64-linux-gnu-gcc -O3

expect_vectors sse2 objdump "" 'mulps'
expect_vectors avx2 objdump .avx2 'vmulps.*ymm'
expect_vectors neon aarch64-linux-gnu-objdump "" 'fmul\s+v[0-9]+\.4s'

"$build/scalar/frames" >"$build/scalar.txt"
"$build/sse2/frames" >"$build/sse2.txt"
qemu-aarch64 "$build/neon/frames" >"$build/neon.txt"
if grep -qw avx2 /proc/cpuinfo; then
    "$build/avx2/frames" >"$build/avx2.txt"
else
    qemu-x86_64 -cpu max "$build/avx2/frames" >"$build/avx2.txt"
fi

for name in sse2 avx2 neon; do
    diff "$build/scalar.txt" "$build/$name.txt" || fail "The $name build draws other frames."
done
echo "Scalar, SSE2, AVX2 and NEON code agree on all $(wc -l <"$build/scalar.txt") cases."
