//! `walnut compile`: both languages are built without a warning, run, and compared with the engine.

use std::path::PathBuf;

use fastrand::Rng;
use walnut_compiler::{Options, Session};

use crate::harness::Folder;

const DEFINITIONS: &str = r#"
    morphism m "0->01 1->0"; promote PART m; def pair "?msd_3 x<y";
    ost root [0 1] [2 3]; ost FIB [] [3]; ost fib_last [] [3]; ost fib_LAST [] [3];"#;

struct Language {
    source_file: &'static str,
    compiler: &'static str,
    /// They make each warning an error.
    flags: &'static [&'static str],
    /// How its programs end the message about an argument that is no `u64`.
    bad_number: &'static str,
}

const LANGUAGES: [Language; 2] = [
    Language {
        source_file: "checker.rs",
        compiler: "rustc",
        flags: &["-Dwarnings"],
        bad_number: "is not a decimal integer that fits u64",
    },
    Language {
        source_file: "checker.c",
        compiler: "cc",
        flags: &["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"],
        bad_number: "is not a decimal integer in the range of its 64-bit type",
    },
];

impl Language {
    /// Compiles `subject`, builds the source, and returns the program.
    fn build(&self, subject: &str, home: &Folder) -> PathBuf {
        let source = self.source_file;
        home.write("defs.txt", DEFINITIONS);
        let arguments = [
            "compile", subject, "--from", "defs.txt", "--main", "-o", source,
        ];
        home.walnut(&arguments, "").success();

        let program = format!("{}-checker", self.compiler);
        let arguments = [self.flags, &[source, "-o", &program]].concat();
        home.run(self.compiler, &arguments, "").success();
        home.path().join(program)
    }
}

#[track_caller]
fn check_answers(subject: &str, input: &str, expected: &str) {
    let home = Folder::new();
    for language in &LANGUAGES {
        let program = language.build(subject, &home);
        let answers = home.run(program, &[], input).success();
        assert_eq!(answers, expected, "{subject} in {}", language.source_file);
    }
}

#[test]
fn programs_agree_with_the_engine() {
    let mut rng = Rng::with_seed(5);
    let mut session = Session::new(Options::default());
    session.run(DEFINITIONS);
    for system in [
        "msd_2",
        "lsd_10",
        "msd_fib",
        "lsd_pell",
        "msd_root",
        "lsd_neg_3",
        "msd_neg_fib",
    ] {
        // The variables are keywords of the two languages.
        let predicate = format!("?{system} Ek int+while=3*k+1");
        let automaton = session.automaton(&predicate).unwrap();
        let engine = automaton.predicate().unwrap();
        let numbers = if system.contains("neg") {
            signed_samples(&mut rng)
        } else {
            unsigned_samples(&mut rng)
        };
        let mut input = String::new();
        let mut expected = String::new();
        for &x in &numbers {
            for &y in &numbers {
                input += &format!("{x} {y}\n");
                expected += &format!("{}\n", engine.contains_i128([x, y]));
            }
        }
        check_answers(&predicate, &input, &expected);
    }
}

/// Every pair of the samples is tried, so there are few.
const RANDOM_SAMPLES: u32 = 16;
/// Each random sample is this much shorter than the one before.
const BITS_APART: u32 = 3;

fn unsigned_samples(rng: &mut Rng) -> Vec<i128> {
    let mut samples = vec![0, (1 << 63) - 1, 1 << 63, u64::MAX];
    for index in 0..RANDOM_SAMPLES {
        samples.push(rng.u64(..) >> (index * BITS_APART));
    }
    samples.into_iter().map(i128::from).collect()
}

fn signed_samples(rng: &mut Rng) -> Vec<i128> {
    let mut samples = vec![i64::MIN, -1, 0, i64::MAX];
    for index in 0..RANDOM_SAMPLES {
        samples.push(rng.i64(..) >> (index * BITS_APART));
    }
    samples.into_iter().map(i128::from).collect()
}

#[test]
fn words_automata_and_sentences_compile() {
    check_answers("PART", "1\n\n2\r\n3", "1\n0\nundefined\n");
    check_answers("TR", "3\n", "2\n");
    check_answers("$pair", "1, 2\n2 1\n", "true\nfalse\n");
    // The text of the predicate goes into a comment, which none of these may end or extend.
    check_answers("An T[n]<2\n# */ \\ ??/\n", "", "true\n");
}

#[test]
fn systems_may_differ_only_in_case() {
    let predicate = "(?msd_fib x=4) & (?msd_FIB y=4)";
    check_answers(predicate, "4 4\n4 5\n", "true\nfalse\n");
}

#[test]
fn a_system_may_be_named_like_a_table_of_another() {
    // C spells the names of tables in lower case, and Rust in upper case.
    let predicate = "(?msd_fib x=4) & (?msd_fib_last y=4) & (?msd_fib_LAST z=4)";
    check_answers(predicate, "4 4 4\n4 4 5\n", "true\nfalse\n");
}

#[test]
fn one_system_may_need_far_fewer_digits_than_another() {
    let predicate = format!("(?msd_fib x={0}) & (?msd_FIB y={0})", u64::MAX);
    let input = format!("{0} {0}\n{0} {1}\n", u64::MAX, u64::MAX - 1);
    check_answers(&predicate, &input, "true\nfalse\n");
}

#[test]
fn a_bad_number_gets_a_message() {
    let home = Folder::new();
    for language in &LANGUAGES {
        let program = language.build("T[n]=1", &home);
        let complaint = |arguments: &[&str]| {
            let outcome = home.run(&program, arguments, "");
            outcome.check(2, "", &[]);
            outcome.stderr
        };
        assert_eq!(home.run(&program, &["7"], "").success(), "true\n");
        for bad in ["x", "-1", "18446744073709551616", ""] {
            let expected = format!("holds: \"{bad}\" {}\n", language.bad_number);
            assert_eq!(complaint(&[bad]), expected);
        }
        assert_eq!(
            complaint(&["1", "2"]),
            "holds: expected 1 integer, found 2\n"
        );

        // The lines after a bad one are still answered.
        let input = format!("1\n{}\n3\n", "9".repeat(500));
        home.run(&program, &[], input)
            .check(2, "true\nfalse\n", &[]);
    }
}

#[test]
fn the_name_of_the_function_cannot_hold_code() {
    let outcome = Folder::new().walnut(&["compile", "n=1", "--name", "x(); y"], "");
    let error =
        "error: `x(); y` cannot name a function in this language; choose another with --name";
    outcome.check(1, "", &[error]);
}
