#!/usr/bin/env bash
# Runs examples/bare-metal under QEMU on three cores, compares its light with the host's, and prints
# what it takes. Fails if the light differs or a figure misses its target.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
host=$PWD/${GLIM_BUILD:-build}
status=0

declare -A machines=([m0]=microbit [m3]=mps2-an385 [m4f]=mps2-an386)
# The M0 has no target, and the longest call has none: these are what has been reached.
declare -A most_instructions=([m0]=4500 [m3]=3000 [m4f]=500)
declare -A longest_calls=([m0]=32000 [m3]=18500 [m4f]=11500)

# usage: hold WHAT VALUE MOST
hold() {
    if (($2 > $3)); then
        echo "$core: $1 is $2, which is more than $3" >&2
        status=1
    fi
}

# usage: play SHOW HOST_PROGRAM. Leaves the image in $out, and sets the figures of the run.
play() {
    cmake -S examples/bare-metal -B "$out" --toolchain "$PWD/cmake/cortex-m.cmake" -DGLIM_CORE="$core" \
        -DGLIM="$host/glim" -DSHOW="$PWD/$1" -DGLIM_WERROR=ON --log-level=WARNING \
        -DCMAKE_PROJECT_firmware_INCLUDE="$PWD/tests/firmware/rig.cmake" >/dev/null
    cmake --build "$out" --parallel "$(nproc)" >"$out/log" 2>&1 || { cat "$out/log" >&2 && exit 1; }
    timeout 600 qemu-system-arm -machine "${machines[$core]}" -kernel "$out/firmware" -display none \
        -monitor none -serial none -nic none -icount shift=7,sleep=off \
        -semihosting-config enable=on,target=native >"$out/trace" 2>"$out/log" </dev/null ||
        { cat "$out/log" >&2 && exit 1; }
    "$host/tests/$2" >"$out/host-trace"
    "$host/tests/firmware_compare" examples/bare-metal/board.lua "$out/host-trace" "$out/trace" >"$out/figures" ||
        { echo "$core: the light of $1 is not the host's" >&2 && status=1; }
    read -r steps typing idle longest_call most_clocks stack <"$out/figures"
}

# Prints an image's or an object's flash and RAM.
sizes_of() { arm-none-eabi-size "$1" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'; }

row() { printf '%-4s %6s %5s %5s %6s %7s %6s %13s %14s\n' "$@"; }

measure() {
    play examples/bare-metal/show.lua firmware_host
    local flash ram rig
    read -r flash ram < <(sizes_of "$out/firmware")
    read -r rig _ < <(sizes_of "$(find "$out" -name 'platform.c.o*' ! -name '*.d')")
    row "$core" "$flash" "$rig" "$ram" "$stack" "$typing" "$idle" "$longest_call" "$steps"

    hold "flash" "$flash" $((24 * 1024))
    hold "RAM with the stack" $((ram + stack)) $((8 * 1024))
    hold "the count of instructions for each LED" "$typing" "${most_instructions[$core]}"
    hold "the longest call" "$longest_call" "${longest_calls[$core]}"
    hold "the most bus clocks in one call" "$most_clocks" 200
    if arm-none-eabi-nm "$out/firmware" |
        grep -E ' _?(malloc|sbrk|lua|(sin|cos|pow|exp|sqrt|floor)f?$|glim_effect_fire|glim_is31fl3741)'; then
        echo "$core: a heap, Lua, libm, or an unused effect or chip was linked" >&2
        status=1
    fi
}

cmake -B "$host" --log-level=WARNING >/dev/null
cmake --build "$host" --parallel "$(nproc)" --target firmware_host firmware_host_everything \
    firmware_compare >/dev/null

echo "A shader, a key ripple and a breath on 100 RGB LEDs. Sizes are in bytes, and flash includes the"
echo "test rig's. Typing and idle are instructions for each LED and frame."
row core flash rig RAM stack typing idle "longest call" "PWM steps off"
for core in m0 m3 m4f; do
    out=build-firmware/$core
    measure
done

# The code that only microcontrollers run has more paths than that show takes.
core=m4f out=build-firmware/everything
play tests/e2e/export/everything.lua firmware_host_everything
read -r flash ram < <(sizes_of "$out/firmware")
echo "A show with every feature takes $flash of flash, $ram of RAM and $stack of stack on the M4F, and is $steps steps off."
echo
tools/avr.sh || status=1
exit $status
