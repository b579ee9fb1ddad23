//! Files of automata and words.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    walnut_fuzz::run_on_file(
        "Automata Library",
        bytes,
        "values $X 3; test X 2; reverse r $X; star s X; eval \"$X(n)\";",
    );
    walnut_fuzz::run_on_file("Word Automata Library", bytes, "values X 3; reverse R X; eval \"X[n]=X[n+1]\";");
});
