//! Files of morphisms.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| walnut_fuzz::run_on_file(
    "Morphism Library",
    bytes,
    "promote W X; image V X T; numeration s X;"
));
