#!/usr/bin/env bash
# Runs examples/bare-metal under QEMU on three cores, compares its light with the host's, and prints
# what it takes. Fails if the light differs or a figure grows.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
host=$PWD/${GLIM_BUILD:-build}
rig=$PWD/tests/firmware
leds=100
status=0
misses=

# Where a target is missed, the figure that has been reached, which must not grow.
declare -A flash_reached=([m0]=52000 [m3]=42500 [m4f]=41500)
declare -A instructions_reached=([m3]=3300 [m4f]=1700)
declare -A instructions_target=([m3]=3000 [m4f]=500)

# Takes what is measured, its value, its target, and the figure reached where that is a miss.
hold() {
    if (($2 > $3)); then
        misses+="$core: $1 is $2, which misses the target of $3"$'\n'
    fi
    if (($2 > ${4:-$3})); then
        echo "$core: $1 has grown to $2, past ${4:-$3}" >&2
        status=1
    fi
}

figure() { awk -v name="$1" '$2 == name { print $3 }' "$out/trace"; }

run_on() {
    core=$1 out=build-firmware/$1
    cmake -S examples/bare-metal -B "$out" --toolchain "$PWD/cmake/cortex-m.cmake" -DGLIM_CORE="$core" \
        -DGLIM="$host/glim" -DGLIM_WERROR=ON -DPLATFORM_SOURCES="$rig/platform.c;$rig/cortex_m.c" \
        -DLINKER_SCRIPT="$rig/cortex_m.ld" --log-level=WARNING >/dev/null
    cmake --build "$out" --parallel "$(nproc)" >"$out/log" 2>&1 || { cat "$out/log" >&2 && exit 1; }
    qemu-system-arm -machine "$2" -kernel "$out/firmware" -display none -monitor none -serial none \
        -nic none -icount shift=7,sleep=off -chardev "file,id=out,path=$out/trace" \
        -semihosting-config enable=on,target=native,chardev=out 2>"$out/log" </dev/null ||
        { cat "$out/log" >&2 && exit 1; }

    local steps flash ram each
    steps=$("$host/tests/firmware_compare" examples/bare-metal/board.lua build-firmware/trace "$out/trace") ||
        { echo "$core: its light is not the host's" >&2 && status=1; }
    read -r flash ram < <(arm-none-eabi-size "$out/firmware" | awk 'NR == 2 { print $1 + $2, $2 + $3 }')
    each=$(($(figure instructions) / leds))
    printf '%-5s %7d %7d %7d %14d %14d %14s\n' "$core" "$flash" "$ram" "$(figure stack)" "$each" \
        "$(figure longest_call)" "$steps"

    hold "flash" "$flash" $((24 * 1024)) "${flash_reached[$core]:-}"
    hold "RAM" "$ram" $((8 * 1024)) 9900
    hold "the most bus clocks in one call" "$(figure most_clocks)" 200
    [[ $core == m0 ]] || hold "the count of instructions for each LED" "$each" \
        "${instructions_target[$core]}" "${instructions_reached[$core]:-}"
    if arm-none-eabi-nm "$out/firmware" |
        grep -E ' _?(malloc|sbrk|lua|(sin|cos|pow|exp|sqrt|floor)f?$|glim_effect_fire|glim_is31fl3741)'; then
        echo "$core: a heap, Lua, libm, or an unused effect or chip was linked" >&2
        status=1
    fi
}

cmake -B "$host" --log-level=WARNING >/dev/null
cmake --build "$host" --parallel "$(nproc)" --target firmware_host firmware_compare >/dev/null
mkdir -p build-firmware
"$host/tests/firmware_host" >build-firmware/trace

echo "A shader, a key ripple and a breath on $leds RGB LEDs. Sizes are in bytes, test rig included."
printf '%-5s %7s %7s %7s %14s %14s %14s\n' core flash RAM stack "instr./LED" "longest call" "PWM steps off"
run_on m0 microbit
run_on m3 mps2-an385
run_on m4f mps2-an386
printf %s "$misses"
echo
tools/avr.sh || status=1
exit $status
