#!/bin/sh
# Asks whether the fixed point of 0->$1 1->$2 has a cube, and prints one line of JSON.
# It needs only `walnut` on the PATH, so it runs unchanged on another machine.
session=${SWEEP_DIR:-sweep}/sessions/$1-$2
answer=$(walnut --json --threads 1 --timeout 60 --max-memory 500M --session-dir "$session" <<SCRIPT
morphism m "0->$1 1->$2";
promote W m;
eval cube "?msd_${#1} Ei,n n>0 & At t<2*n => W[i+t] = W[i+n+t]";
SCRIPT
)
status=$?
# Running out of budget (3) is a result. After anything else the job fails, and is run again on resuming.
[ $status = 0 ] || [ $status = 3 ] || exit $status
printf '{"morphism":"0->%s 1->%s","result":%s}\n' "$1" "$2" "$(printf '%s\n' "$answer" | tail -n 1)"
