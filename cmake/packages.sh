# shellcheck shell=bash
# The Debian packages that the build needs, for ./run and .ci/run.

# shellcheck disable=SC2034
build_packages=(g++ cmake ninja-build git libeigen3-dev libglpk-dev libcdd-dev libgmp-dev libcli11-dev
    nlohmann-json3-dev zlib1g-dev catch2 glpk-utils libcpp-httplib-dev pkgconf)

install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "This is no Debian system, so nothing is installed. The build needs the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        # shellcheck disable=SC2016
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and there is no sudo. Run as root: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing the missing packages: ${missing[*]}"
    # One unreachable source need not be the one that has these packages.
    "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; going on." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" \
        -o Dpkg::Use-Pty=0 >/dev/null
}
