//! Files of automata and words. The two share a format, so each input is read as both.

#![no_main]

use libfuzzer_sys::fuzz_target;
use walnut_fuzz::run_on_file;

const AS_AUTOMATON: &str = r#"values $X 3; test X 2; reverse r $X; star s X; eval "$X(n)";"#;
const AS_WORD: &str = r#"values X 3; reverse R X; eval "X[n]=X[n+1]";"#;

fuzz_target!(|bytes: &[u8]| {
    run_on_file("Automata Library", bytes, AS_AUTOMATON);
    run_on_file("Word Automata Library", bytes, AS_WORD);
});
