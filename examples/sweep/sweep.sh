#!/bin/sh
# Runs job.sh on a whole family with GNU parallel. Run it again after an interruption, and it goes on where it stopped.
# Usage: sweep.sh [LENGTH [OPTIONS OF PARALLEL ...]]
set -eu
# With a trap the shell waits for parallel to end, so a new sweep cannot overlap an interrupted one.
trap 'exit 130' INT TERM
here=$(dirname "$0")
out=${SWEEP_DIR:-sweep}
size=${1:-3}
[ $# = 0 ] || shift
mkdir -p "$out"
sh "$here/family.sh" "$size" >"$out/family.txt"
parallel --colsep ' ' --joblog "$out/jobs.log" --resume-failed --results "$out/answers/{1}-{2}.out" "$@" \
    sh "$here/job.sh" '{1}' '{2}' :::: "$out/family.txt" >/dev/null || {
    # parallel keeps what the jobs said in files, so nothing has been shown yet.
    echo "Some jobs failed, and will run again next time. Their messages:" >&2
    cat "$out"/answers/*.err | sort -u >&2
    exit 1
}
cat "$out"/answers/*.out >"$out/results.jsonl"
echo "$(wc -l <"$out/results.jsonl") results in $out/results.jsonl"
