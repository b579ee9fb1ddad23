//! Predicates, with a macro and an automaton to call.

#![no_main]

use libfuzzer_sys::fuzz_target;

const DEFINITIONS: &str = r#"macro m "%0<%1"; def f "a<b";"#;

fuzz_target!(|predicate: &str| {
    walnut_fuzz::run(&format!(r#"{DEFINITIONS} eval "{predicate}";"#));
});
