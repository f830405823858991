#!/bin/sh
# Install what pip cannot, if we may; else print the line that does.
#
#   system_packages.sh venv PYTHON        Python 3.11 or later, with its venv module
#   system_packages.sh libraries PYTHON   the libraries that SUMO's wheels link to, if SUMO does not start
#   system_packages.sh apt PACKAGE...     these Debian packages
set -eu

APT_LIBRARIES="libx11-6 libxext6 libxrender1 libgl1 libatomic1 libexpat1"
DNF_LIBRARIES="libX11 libXext libXrender mesa-libGL libatomic expat"

has() { command -v "$1" >/dev/null 2>&1; }

# Never asks for a password.
as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else has sudo && sudo -n "$@" 2>/dev/null; fi
}

give_up() {
    printf 'System packages are missing, and could not be installed. Run this, then try again:\n\n    %s\n\n' "$1" >&2
    exit 1
}

apt_install() {
    echo "Installing $*" >&2
    has apt-get && { as_root apt-get update -qq || true; } &&
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
        give_up "sudo apt-get update && sudo apt-get install $*"
}

sumo_starts() {
    "$1" -c 'import subprocess, sumo; subprocess.run([sumo.SUMO_HOME + "/bin/sumo", "--version"], check=True)'
}

case "${1:-}" in
venv)
    if ! "$2" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "Python 3.11 or later is needed: name it, as in 'make demo PYTHON=python3.11'" >&2
        exit 1
    fi
    "$2" -c 'import ensurepip, venv' 2>/dev/null ||
        apt_install "$("$2" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
    ;;
libraries)
    sumo_starts "$2" >/dev/null 2>&1 && exit 0
    # shellcheck disable=SC2086
    if has dnf && ! has apt-get; then
        as_root dnf install -y -q $DNF_LIBRARIES || give_up "sudo dnf install $DNF_LIBRARIES"
    else
        apt_install $APT_LIBRARIES
    fi
    sumo_starts "$2" >/dev/null
    ;;
apt)
    shift
    apt_install "$@"
    ;;
*)
    sed -n '2,6s/^# \{0,1\}//p' "$0" >&2
    exit 2
    ;;
esac
