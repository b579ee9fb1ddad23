//! Whole scripts.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|script: &str| walnut_fuzz::run(script));
