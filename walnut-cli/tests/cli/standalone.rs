//! `walnut compile`: both languages are built without a warning, run, and compared with the engine.

use std::path::PathBuf;
use std::process::{Command, Output};

use fastrand::Rng;
use walnut_compiler::{Options, Session};

use crate::harness::Folder;

const DEFINITIONS: &str = r#"
    alphabet PART msd_2 F; def pair "?msd_3 x<y";
    ost root [0 1] [2 3]; ost FIB [] [3]; ost fib_last [] [3]; ost fib_LAST [] [3];
    morphism uneven "0->010 1->0011"; numeration own uneven; ost steep [] [1 40];"#;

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
        flags: &["-Dwarnings", "-Dclippy::pedantic"],
        bad_number: "is not a decimal integer that fits u64",
    },
    Language {
        source_file: "checker.c",
        compiler: "cc",
        flags: &[
            "-std=c99",
            "-Wall",
            "-Wextra",
            "-Wconversion",
            "-pedantic",
            "-Werror",
        ],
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
        home.run(self.linting_compiler(), &arguments, "").success();
        home.path().join(program)
    }

    /// Clippy stands in for `rustc` where it is installed.
    fn linting_compiler(&self) -> &'static str {
        const CLIPPY: &str = "clippy-driver";
        let works = |output: Output| output.status.success();
        let has_clippy = || {
            Command::new(CLIPPY)
                .arg("--version")
                .output()
                .is_ok_and(works)
        };
        if self.compiler == "rustc" && has_clippy() {
            CLIPPY
        } else {
            self.compiler
        }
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

const SYSTEMS: [&str; 11] = [
    "msd_2",
    "lsd_10",
    "msd_fib",
    "lsd_pell",
    "msd_root",
    "msd_own",
    "msd_neg_2",
    "lsd_neg_3",
    "lsd_neg_8",
    "msd_neg_fib",
    "lsd_8",
];

fn samples_for(system: &str, rng: &mut Rng) -> Vec<i128> {
    if system.contains("neg") {
        signed_samples(rng)
    } else {
        unsigned_samples(rng)
    }
}

/// On every pair of samples from the two systems.
fn check_against_the_engine(predicate: &str, systems: [&str; 2]) {
    let mut rng = Rng::with_seed(5);
    let mut session = Session::new(Options::default());
    session.try_run(DEFINITIONS).unwrap();
    let engine = session.automaton(predicate).unwrap();
    let [firsts, seconds] = systems.map(|system| samples_for(system, &mut rng));
    let mut input = String::new();
    let mut expected = String::new();
    for &x in &firsts {
        for &y in &seconds {
            input += &format!("{x} {y}\n");
            let output = engine.output_at(&[x.into(), y.into()]).unwrap();
            expected += &format!("{}\n", output == Some(1));
        }
    }
    check_answers(predicate, &input, &expected);
}

#[test]
fn programs_agree_with_the_engine() {
    for system in SYSTEMS {
        // The variables are keywords of the two languages. The quantifier calls for tables.
        let predicate = format!("?{system} (int+while)%3=1 ^ Ek int+k<while & k>=0");
        check_against_the_engine(&predicate, [system; 2]);
    }
    for [first, second] in [["msd_steep", "msd_neg_2"], ["lsd_2", "lsd_8"]] {
        let predicate = format!("(?{first} a%2=1 ^ a>99999) ^ (?{second} b%3=1 ^ b>99999)");
        check_against_the_engine(&predicate, [first, second]);
    }
}

#[test]
fn shortcuts_agree_with_the_engine() {
    for (system, formula) in [
        ("msd_2", "T[a]=b%3"),
        ("msd_2", "a=a & b%7!=2"),
        ("msd_neg_2", "(a+2*b)%5=3"),
        ("msd_2", "a<b & Ak k<3 => T[a+k]=T[b+k]"),
    ] {
        check_against_the_engine(&format!("?{system} {formula}"), [system; 2]);
    }
    check_answers("Ex,y n=4*x+7*y", "17\n18\n16\n", "false\ntrue\ntrue\n");
    check_answers("n>9 & Ek n=3*k", "9\n12\n13\n", "false\ntrue\nfalse\n");
    check_answers("T", "7\n18446744073709551615\n", "1\n0\n");
}

#[test]
fn functions_give_the_results_that_fit() {
    let mut rng = Rng::with_seed(6);
    for system in SYSTEMS {
        let fitting = if system.contains("neg") {
            i64::MIN.into()..=i128::from(i64::MAX)
        } else {
            0..=u64::MAX.into()
        };
        let mut input = String::new();
        let mut expected = String::new();
        for x in samples_for(system, &mut rng) {
            input += &format!("{x}\n");
            expected += &match 2 * x - 1 {
                y if fitting.contains(&y) => format!("{y}\n"),
                _ => "undefined\n".to_string(),
            };
        }
        check_answers(
            &format!("odd(x) -> y: ?{system} y < 2*x & 2*x < y+2"),
            &input,
            &expected,
        );
    }
    check_answers("third(n) -> t: t=n/3", "11\n", "3\n");
    check_answers("seven() -> n: n=7", "", "7\n");
    check_answers(
        "f(a) -> b: (?msd_10 a=3) & (?msd_fib b=9)",
        "3\n4\n",
        "9\nundefined\n",
    );
}

#[test]
fn several_results_are_printed_on_one_line() {
    let split = "split(a, b) -> x, y: x+y=a & x=2*b";
    check_answers(split, "7 2\n3 2\n", "4 3\nundefined\n");
    let digits = "digits(n) -> (q, int): ?msd_fib n=3*q+int & int<3";
    check_answers(digits, "18446744073709551614\n", "6148914691236517204 2\n");
    let around = "around(n) -> x, y: ?msd_neg_2 x<n & n<y & y=x+2";
    check_answers(around, "0\n9223372036854775807\n", "-1 1\nundefined\n");

    let vague = Folder::new().walnut(&["compile", "f(n) -> x, y: x=n & y<n"], "");
    assert!(
        vague
            .stderr
            .contains("at n = 2 it holds for both y = 0 and y = 1"),
        "{}",
        vague.stderr
    );
}

#[test]
fn several_items_share_a_file_and_a_header() {
    const USER: &str = r#"
        #include "all.h"
        int main(void) {
            uint64_t half = 0;
            bool is_right = is_evil(3) && rs(3) == 1 && is_less(5, 4) && halved(9, &half) && half == 4;
            return is_right ? 0 : 1;
        }"#;
    let home = Folder::new();
    let items = [
        "is_evil: T[n]=0",
        "RS",
        "is_less(b, a): a<b",
        "halved(n) -> h: h=n/2",
    ];
    let arguments = [
        &["compile"],
        &items[..],
        &["-o", "all.c", "--header", "all.h"],
    ]
    .concat();
    home.walnut(&arguments, "").success();
    home.write("user.c", USER);
    let flags = [LANGUAGES[1].flags, &["user.c", "all.c", "-o", "user"]].concat();
    home.run("cc", &flags, "").success();
    home.run(home.path().join("user"), &[], "").success();

    let clash = home.walnut(&["compile", "n=1", "n=2"], "");
    assert!(
        clash
            .stderr
            .contains("two functions would be called `holds`"),
        "{}",
        clash.stderr
    );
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
    let error = "error: `x(); y` cannot name a function in this language";
    outcome.check(1, "", &[error]);
}
