# shellcheck shell=bash
# The Debian packages that each job needs, and a function that installs those that are missing.

packages_for() {
    case $1 in
    build)
        echo gcc libc6-dev make cmake pkg-config liblua5.4-dev libi2c-dev libstb-dev libgif-dev \
            libcgif-dev libcjson-dev libmicrohttpd-dev
        ;;
    package) echo dpkg-dev file ;;
    test | sanitize) echo dpkg-dev file libcriterion-dev i2c-tools xz-utils curl lua5.4 ;;
    lint) echo libcriterion-dev clang-format clang-tidy lua-check shellcheck git jq ;;
    web)
        echo chromium
        command -v npm >/dev/null || echo nodejs npm
        ;;
    docs) echo imagemagick fonts-dejavu-core ;;
    bench) echo libcriterion-dev luajit xz-utils ;;
    firmware) echo libcriterion-dev gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm gcc-avr avr-libc ;;
    cross) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user ;;
    fuzz) echo libcriterion-dev clang libclang-rt-dev ;;
    esac
}

# Takes the names of jobs.
install_packages() {
    local job package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. It takes the likes of:" \
            "$(for job in "$@"; do packages_for "$job"; done | xargs)" >&2
        return
    fi
    for package in $(for job in "$@"; do packages_for "$job"; done | xargs -n1 | sort -u); do
        if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    echo "Installing: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
