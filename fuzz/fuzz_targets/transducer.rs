//! Files of transducers, run along a word in base 2 and one in another system.

#![no_main]

use libfuzzer_sys::fuzz_target;
use walnut_fuzz::run_on_file;

const SCRIPT: &str = "transduce W X T; transduce V X F;";

fuzz_target!(|bytes: &[u8]| run_on_file("Transducer Library", bytes, SCRIPT));
