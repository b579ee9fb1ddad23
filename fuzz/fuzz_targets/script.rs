//! Whole scripts.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walnut_fuzz::run(text));
