#!/usr/bin/env bash
# Builds the QMK module as the driver for an ATmega32U4, with the options that it gets in QMK,
# and prints what it adds to the keyboard's side of it. Fails if a limit is passed.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
out=build-firmware/avr
status=0
mkdir -p $out

# Takes the chip, the functions that QMK would call, and further arguments. Prints flash and RAM.
measure() {
    local kept=()
    for name in $2; do kept+=("-Wl,--undefined=$name"); done
    avr-gcc -mmcu=atmega32u4 -std=gnu11 -Os -Wall -Wstrict-prototypes -Werror -funsigned-char \
        -funsigned-bitfields -fpack-struct -fshort-enums -mcall-prologues -mrelax -fcommon \
        -fno-inline-small-functions -fno-strict-aliasing -ffunction-sections -fdata-sections \
        -Wl,--gc-sections -I. -Iengine/include -Itests/qmk/include -include config.h -DGLIM_MINIMAL \
        -DGLIM_QMK_CHIP="$1" "${kept[@]}" tests/qmk/{footprint,wiring}.c "${@:3}" -o "$out/$1.elf"
    avr-size "$out/$1.elf" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'
}

# Takes the chip, how many there are, and the span of its PWM registers.
report() {
    local own="g_is31fl$1_leds i2c_init i2c_read_register i2c_write_register timer_read32
        rgb_matrix_get_suspend_state"
    local called base full flash ram most_flash=3584 most_ram=$(($2 * (2 * $3 + 96)))
    called=$(echo is31fl"$1"_{init_drivers,set_color,set_color_all,flush} \
        {housekeeping_task,suspend_power_down,shutdown}_glim)
    base=$(measure "$1" "$own" -DSTANDIN_CHIPS="$2")
    full=$(measure "$1" "$own $called" -DSTANDIN_CHIPS="$2" -mstrict-X \
        backends/qmk/glim/glim.c backends/{wire,chips}/*.c)
    flash=$((${full% *} - ${base% *})) ram=$((${full#* } - ${base#* }))
    printf '%-8s %7d %7d %7d %7d\n' "$2 x $1" $flash $most_flash $ram $most_ram
    if ((flash > most_flash || ram > most_ram)); then
        echo "avr: the driver for the $1 is over its limit" >&2
        status=1
    fi
}

echo "The QMK module as the driver on an ATmega32U4, without link-time optimisation, in bytes."
printf '%-8s %7s %7s %7s %7s\n' chips flash limit RAM limit
report 3733 1 192
report 3733 2 192
report 3736 2 191
report 3741 1 351
exit $status
