//! The regular expressions of `reg`, over one track of odd symbols and over two tracks of digits.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|pattern: &str| {
    let one_track = format!(r#"reg a {{-1,0,1,10}} "{pattern}"; regex a;"#);
    let two_tracks = format!(r#"reg b fib 2 "{pattern}"; inf b;"#);
    walnut_fuzz::run(&format!("{one_track} {two_tracks}"));
});
