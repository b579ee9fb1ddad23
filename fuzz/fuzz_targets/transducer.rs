//! Files of transducers.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| walnut_fuzz::run_on_file(
    "Transducer Library",
    bytes,
    "transduce W X T; transduce V X F;"
));
