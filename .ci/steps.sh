# shellcheck shell=bash
# What the scripts in this folder share. They run from the root of the checkout.

# Runs a command under a title, and says how long it took. A failure ends the script.
step() {
    local title=$1
    shift
    echo "== $title"
    local TIMEFORMAT="== $title: %0R s, and %0U s of CPU"
    time "$@"
}

skip() {
    echo "== Skipped: $1"
}

# For builds whose code hardly runs. Cargo.toml optimizes the prover even in the profile `dev`, and
# Clippy would build it so once more, for the macro.
# shellcheck disable=SC2034
unoptimized=(
    --config profile.dev.package.walnut-automata.opt-level=0
    --config profile.dev.package.walnut-compiler.opt-level=0
    --config profile.dev.package.walnut-runtime.opt-level=0
)
