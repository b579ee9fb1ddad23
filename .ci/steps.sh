# shellcheck shell=bash
# What the scripts in this folder share. They run from the root of the checkout.

# Runs a command under a title, and says how long it took. A failure ends the script.
step() {
    local title=$1
    shift
    echo "== $title"
    local TIMEFORMAT="== $title: %0R s"
    time "$@"
}

skip() {
    echo "== Skipped: $1"
}
