//! Files of morphisms, given to each command that takes one.

#![no_main]

use libfuzzer_sys::fuzz_target;
use walnut_fuzz::run_on_file;

const SCRIPT: &str = "promote W X; image V X T; numeration s X;";

fuzz_target!(|bytes: &[u8]| run_on_file("Morphism Library", bytes, SCRIPT));
