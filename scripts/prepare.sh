# Sourced by the scripts of this repository: installs what the build needs, and says so.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

has() { command -v "$1" >/dev/null 2>&1; }

# Installs packages with the system's manager. Where it cannot, it prints the command that would.
install_packages() {
    local steps=() admin=""
    if has apt-get; then steps=("apt-get update -qq" "env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $*")
    elif has dnf; then steps=("dnf install -y $*")
    elif has pacman; then steps=("pacman -S --needed --noconfirm $*")
    elif has zypper; then steps=("zypper --non-interactive install $*")
    elif has apk; then steps=("apk add $*")
    elif has brew; then steps=("brew install $*")
    else
        echo "errconst: please install $*, and run this again" >&2
        exit 1
    fi
    if [ "$(id -u)" != 0 ] && [[ ${steps[0]} != brew* ]]; then admin="sudo "; fi
    echo "errconst: installing $*" >&2
    local step status=0
    # Only the last step counts: a stale package index may still serve.
    for step in "${steps[@]}"; do
        status=0
        $admin$step >&2 || status=$?
    done
    if [ $status != 0 ]; then
        echo "errconst: that failed. Run this, and then try again:" >&2
        printf '    %s\n' "${steps[@]/#/$admin}" >&2
        exit 1
    fi
}

# Makes a Python environment of this name under target/ with these packages, and puts it on the PATH.
python_environment() {
    local folder=$root/target/python/$1
    shift
    if [ "$(cat "$folder/installed" 2>/dev/null)" != "$*" ]; then
        has python3 || install_packages python3
        python3 -m venv "$folder" >/dev/null 2>&1 || { install_packages python3-venv && python3 -m venv "$folder"; }
        echo "errconst: installing $* in $folder" >&2
        "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
        echo "$*" >"$folder/installed"
    fi
    PATH=$folder/bin:$PATH
}

has cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
if ! has cargo; then
    echo "errconst: Rust is missing. Install it with rustup, and run this again." >&2
    exit 1
fi

# GMP and MPFR are built from source.
missing=()
has m4 || missing+=(m4)
has make || missing+=(make)
if ! has cc; then
    if has apt-get; then missing+=(build-essential); elif has apk; then missing+=(build-base); else missing+=(gcc); fi
fi
if [ ${#missing[@]} != 0 ]; then install_packages "${missing[@]}"; fi

# Older processors get the portable intervals, with the same results.
if [ "$(uname -m)" = x86_64 ] && [ -r /proc/cpuinfo ] && ! { grep -qw avx2 /proc/cpuinfo && grep -qw fma /proc/cpuinfo; }; then
    export RUSTFLAGS=${RUSTFLAGS:--Ctarget-cpu=x86-64}
fi
