# shellcheck shell=bash
# What the jobs of ./dev share: build folders, and the count of what passed.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
builds=$root/build-dev
cache=${XDG_CACHE_HOME:-$HOME/.cache}/xfold # what is slow to make, and the same for every checkout
mkdir -p "$builds" "$cache"

# Meson compiles through ccache, so build folders with the same flags compile each file once between
# them. Taking a file's headers from its depfile spares a miss the second preprocessing. Debian's
# tools set a locale of their own, which changes no object.
export CCACHE_DEPEND=1 CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=locale
# shellcheck disable=SC2034 # read by the jobs
shared_flags=(-Dwerror=true -Ddebug=false)

# shellcheck source=.ci/packages.sh
. "$root/.ci/packages.sh"

usage_error() {
    echo "./dev: $*" >&2
    exit 2
}

heading() {
    printf '\n== %s\n' "$*"
}

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    echo "$output" >&2
    return 1
}

# configure NAME OPTION...: sets up build-dev/NAME, unless it already has these options.
configure() {
    local folder=$builds/$1 wanted="$root ${CC:-} ${CXX:-} ${*:2}"
    [ "$(cat "$folder/dev-options" 2>/dev/null)" != "$wanted" ] || return 0
    rm -rf "$folder"
    quietly meson setup "$folder" "$root" "${@:2}" && echo "$wanted" >"$folder/dev-options"
}

# build NAME [TARGET...]: with progress on a terminal, and only failures in a log.
build() {
    if [ -t 1 ]; then
        ninja -C "$builds/$1" "${@:2}"
    else
        quietly ninja -k 0 -C "$builds/$1" "${@:2}"
    fi
}

# Results gather in a file, as lines of "passed NAME", "failed NAME" or "skipped NAME". The outermost
# script owns the file, so a run of several jobs ends with one count.
start_counting() {
    [ -z "${XFOLD_DEV_RESULTS:-}" ] || return 0
    XFOLD_DEV_RESULTS=$(mktemp "$builds/results.XXXXXX")
    export XFOLD_DEV_RESULTS
    trap report_count EXIT
    trap 'exit 1' HUP INT TERM # or an interrupted run would count no failure
}

record() {
    echo "$*" >>"$XFOLD_DEV_RESULTS"
}

# check NAME COMMAND...: counts the command as one test.
check() {
    local outcome=passed
    "${@:2}" || outcome=failed
    record "$outcome $1"
    echo "$outcome: $1"
}

report_count() {
    local status=$?
    [ $status -eq 0 ] || record "failed $0, which stopped early"
    echo
    awk '{ count[$1]++ }
        $1 == "failed" { print }
        END {
            printf "%d passed, %d failed", count["passed"], count["failed"]
            print count["skipped"] ? ", " count["skipped"] " skipped" : ""
            exit count["failed"] > 0
        }' "$XFOLD_DEV_RESULTS" || status=1
    rm -f "$XFOLD_DEV_RESULTS"
    exit $status
}
