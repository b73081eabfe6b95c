#!/usr/bin/env bash
# Runs examples/bare-metal under QEMU on three cores, compares its light with the host's, and prints
# what it takes. Fails if the light differs or a figure grows.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
host=$PWD/${GLIM_BUILD:-build}
leds=100
status=0
misses=

declare -A machines=([m0]=microbit [m3]=mps2-an385 [m4f]=mps2-an386)
declare -A instruction_targets=([m3]=3000 [m4f]=500)
# Where a target is missed or there is none, the figure that has been reached, which must not grow.
declare -A flash_reached=([m0]=25500)
declare -A instructions_reached=([m0]=4500 [m4f]=770)
declare -A longest_call_reached=([m0]=34000 [m3]=20000 [m4f]=13200)

# usage: hold WHAT VALUE TARGET [REACHED]. Either of the last two may be empty.
hold() {
    if [[ $3 ]] && (($2 > $3)); then
        misses+="$core: $1 is $2, which misses the target of $3"$'\n'
    fi
    if (($2 > ${4:-$3})); then
        echo "$core: $1 has grown to $2, past ${4:-$3}" >&2
        status=1
    fi
}

figure() { awk -v name="$1" '$2 == name { print $3 }' "$out/trace"; }

# usage: play SHOW HOST_PROGRAM. Leaves the image and its trace in $out, and sets `steps`.
play() {
    cmake -S examples/bare-metal -B "$out" --toolchain "$PWD/cmake/cortex-m.cmake" -DGLIM_CORE="$core" \
        -DGLIM="$host/glim" -DSHOW="$PWD/$1" -DGLIM_WERROR=ON --log-level=WARNING \
        -DCMAKE_PROJECT_firmware_INCLUDE="$PWD/tests/firmware/rig.cmake" >/dev/null
    cmake --build "$out" --parallel "$(nproc)" >"$out/log" 2>&1 || { cat "$out/log" >&2 && exit 1; }
    timeout 600 qemu-system-arm -machine "${machines[$core]}" -kernel "$out/firmware" -display none \
        -monitor none -serial none -nic none -icount shift=7,sleep=off \
        -chardev "file,id=out,path=$out/trace" \
        -semihosting-config enable=on,target=native,chardev=out 2>"$out/log" </dev/null ||
        { cat "$out/log" >&2 && exit 1; }
    "$host/tests/$2" >"$out/host-trace"
    steps=$("$host/tests/firmware_compare" examples/bare-metal/board.lua "$out/host-trace" "$out/trace") ||
        { echo "$core: the light of $1 is not the host's" >&2 && status=1; }
}

# Prints an image's or an object's flash and RAM.
sizes_of() { arm-none-eabi-size "$1" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'; }

row() { printf '%-4s %6s %5s %5s %6s %7s %6s %13s %14s\n' "$@"; }

measure() {
    play examples/bare-metal/show.lua firmware_host
    local flash ram rig typing
    read -r flash ram < <(sizes_of "$out/firmware")
    read -r rig _ < <(sizes_of "$(find "$out" -name 'platform.c.o*' ! -name '*.d')")
    typing=$(($(figure typing) / leds))
    row "$core" "$flash" "$rig" "$ram" "$(figure stack)" "$typing" $(($(figure idle) / leds)) \
        "$(figure longest_call)" "$steps"

    hold "flash" "$flash" $((24 * 1024)) "${flash_reached[$core]:-}"
    hold "RAM" "$ram" $((8 * 1024))
    hold "the most bus clocks in one call" "$(figure most_clocks)" 200
    hold "the longest call" "$(figure longest_call)" "" "${longest_call_reached[$core]}"
    hold "the count of instructions for each LED" "$typing" "${instruction_targets[$core]:-}" \
        "${instructions_reached[$core]:-}"
    if arm-none-eabi-nm "$out/firmware" |
        grep -E ' _?(malloc|sbrk|lua|(sin|cos|pow|exp|sqrt|floor)f?$|glim_effect_fire|glim_is31fl3741)'; then
        echo "$core: a heap, Lua, libm, or an unused effect or chip was linked" >&2
        status=1
    fi
}

cmake -B "$host" --log-level=WARNING >/dev/null
cmake --build "$host" --parallel "$(nproc)" --target firmware_host firmware_host_everything \
    firmware_compare >/dev/null

echo "A shader, a key ripple and a breath on $leds RGB LEDs. Sizes are in bytes, and flash includes the"
echo "test rig's. Typing and idle are instructions for each LED and frame."
row core flash rig RAM stack typing idle "longest call" "PWM steps off"
for core in m0 m3 m4f; do
    out=build-firmware/$core
    measure
done
printf %s "$misses"

# The code that only microcontrollers run has more paths than that show takes.
core=m4f out=build-firmware/everything
play tests/e2e/export/everything.lua firmware_host_everything
read -r flash ram < <(sizes_of "$out/firmware")
echo "A show with every feature takes $flash of flash and $ram of RAM on the M4F, and is $steps steps off."
echo
tools/avr.sh || status=1
exit $status
