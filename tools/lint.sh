#!/usr/bin/env bash
# Format and linters on all code; strict warnings and the freestanding rules on the source.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
out=build-lint

files() { git ls-files --cached --others --exclude-standard -z -- "$@"; }

echo "clang-format"
files '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror

echo "luacheck"
files '*.lua' | xargs -0 luacheck --quiet --no-color

echo "shellcheck"
files '*.sh' run .ci/run | xargs -0 shellcheck --external-sources

echo "warnings as errors"
cmake -B $out -DGLIM_WERROR=ON --log-level=WARNING >/dev/null
cmake --build $out --target glim_command qmk_show_3733_module --parallel "$(nproc)" >/dev/null

# With only the compiler's own headers, and no symbols from outside but the four that every C
# compiler may call. Writable data would be a mutable global.
echo "freestanding"
gcc -std=c11 -Os -ffreestanding -nostdinc -nostdlib -fno-pic -fno-stack-protector -fno-math-errno \
    -isystem "$(gcc -print-file-name=include)" -I. -Iengine/include -Wall -Werror -r \
    engine/{core,output,shader,embed}/*.c effects/*.c backends/{wire,chips}/*.c -o $out/freestanding.o
if nm $out/freestanding.o | grep -E ' [UbBdDC] ' | grep -vE ' U (memcpy|memmove|memset|memcmp)$'; then
    echo "The freestanding code must not need or hold the symbols above." >&2
    exit 1
fi

# Tests and benchmarks build some files several times over; each is linted as it is first built.
echo "clang-tidy"
mkdir -p $out/once
jq --arg generated "$PWD/$out/" 'map(select(.file | startswith($generated) | not)) | unique_by(.file)' \
    $out/compile_commands.json >$out/once/compile_commands.json
jq -r '.[].file' $out/once/compile_commands.json |
    xargs -d '\n' -n 4 -P "$(nproc)" clang-tidy -p $out/once --quiet 2> >(grep -v 'warnings\? generated' >&2)

# These are only ever cross-compiled, so the build does not know them. Start-up code has to turn
# addresses into pointers, and empty stand-ins use no parameters.
clang-tidy --quiet engine/runtime/memory.c -- -Iengine/include -ffreestanding
clang-tidy --quiet --checks=-performance-no-int-to-ptr tests/firmware/cortex_m.c -- \
    --target=armv7m-none-eabi -ffreestanding
clang-tidy --quiet --checks=-misc-unused-parameters tests/qmk/footprint.c -- -I. -Iengine/include \
    -Itests/qmk/include -DGLIM_QMK_CHIP=3733 -DSTANDIN_CHIPS=1 -include config.h
