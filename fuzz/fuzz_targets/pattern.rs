//! The regular expressions of `reg`.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walnut_fuzz::run(&format!(
    "reg a {{-1,0,1,10}} \"{text}\"; regex a; reg b fib 2 \"{text}\"; inf b;"
)));
