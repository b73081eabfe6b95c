#!/usr/bin/env bash
# Renews the reference in docs/effects.md, the pictures in docs/gallery, and the README's.
# Usage: tools/effects-docs.sh [--check] [BUILD_DIR]
# With --check it writes nothing, and fails if the reference is stale.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
check=false
if [[ ${1:-} == --check ]]; then
    check=true
    shift
fi
build=${1:-build}
page=docs/effects.md

renewed_page() {
    sed '/^<!-- tools\/effects-docs.sh writes from here -->$/q' $page
    "$build/tests/effect_tables"
    sed -n '/^<!-- to here -->$/,$p' $page
}

if $check; then
    renewed_page | diff $page - >&2 && exit
    echo "$page is stale: run tools/effects-docs.sh" >&2
    exit 1
fi

source tools/packages.sh
install_packages docs
cmake --build "$build" --target glim_command effect_tables >/dev/null
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
renewed_page >"$work/page"
cp "$work/page" $page

names() { "$build/glim" list "$1" | sed -nE 's/^ {0,2}([a-z][a-z0-9_-]*)( .*)?$/\1/p'; }

events_for() {
    case $1 in
    ripple | touch | typing) echo 1.65 tap h ;;
    glow | heatmap) printf '%s tap %s\n' 1.1 d 1.2 s 1.3 d 1.4 f 1.5 d 1.6 e 1.7 l 1.9 f ;;
    cpu) seq 2 0.25 9 | awk '{ print $1, "set cpu", 0.5 + 0.4 * sin($1 * 2) }' ;;
    clock) printf '0 set clock 12:47\n0 set seconds 35\n' ;;
    esac
}

# Takes a label, a show and a moment, and adds the show on both boards to the tiles.
add_tile() {
    local board
    events_for "$1" >"$work/events"
    for board in adafruit-13x9 tkl; do
        "$build/glim" render "$2" --board $board --duration "$3" --events "$work/events" \
            --width 190 -o "$work/$board.png"
    done
    convert "$work/adafruit-13x9.png" "$work/tkl.png" -append "$work/tile-$1.png"
    tiles+=(-label "$1" "$work/tile-$1.png")
}

write_sheet() {
    montage -font DejaVu-Sans -pointsize 14 -fill '#d0d0d8' -background '#09090b' "${tiles[@]}" \
        -tile 5x -geometry +6+6 -depth 8 -strip "PNG24:docs/gallery/$1.png"
    tiles=()
}

mkdir -p docs/gallery
"$build/glim" render demo --duration 10 --fps 10 --width 260 -o docs/gallery/demo.gif
tiles=()
for name in $(names effects); do
    echo "return show { effect { '$name' } }" >"$work/show.lua"
    add_tile "$name" "$work/show.lua" 2.05
done
write_sheet effects

declare -A best_moment=([storm]=1.55 [cpu]=9 [seasons]=40 [clock]=2.3 [ribbons]=1.2 [demo]=9.5)
for name in $(names shows); do
    add_tile "$name" "$name" "${best_moment[$name]:-2.05}"
done
write_sheet shows

for name in $(sed -n '/^### Palettes/,/^<!--/p' $page | grep '`' | tr -d '`,'); do
    echo "return show { effect { 'gradient', palette = '$name' } }" >"$work/show.lua"
    "$build/glim" render "$work/show.lua" --board grid:190x24 --frames 1 -o - |
        convert -size 190x24 -depth 8 rgb:- "$work/palette-$name.png"
    tiles+=(-label "$name" "$work/palette-$name.png")
done
write_sheet palettes
