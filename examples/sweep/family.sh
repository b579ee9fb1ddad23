#!/bin/sh
# Lists the uniform binary morphisms of length $1 (default 3) that have a fixed point starting with 0.
awk -v size="${1:-3}" '
function word(value,    text) {
    for (text = ""; length(text) < size; value = int(value / 2)) text = (value % 2) text
    return text
}
BEGIN { for (zero = 0; zero < 2 ^ (size - 1); zero++) for (one = 0; one < 2 ^ size; one++) print word(zero), word(one) }'
