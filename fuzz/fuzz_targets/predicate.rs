//! Predicates, with a macro and an automaton to call.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walnut_fuzz::run(&format!(
    "macro m \"%0<%1\"; def f \"a<b\"; eval \"{text}\";"
)));
