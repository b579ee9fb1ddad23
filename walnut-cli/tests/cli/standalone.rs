//! `walnut compile`: both languages are built without a warning, run, and compared with the engine.

use std::path::Path;

use walnut_compiler::Session;

use crate::{finish, folder, start, walnut};

const DEFINITIONS: &str =
    r#"morphism m "0->01 1->0"; promote PART m; ost root [0 1] [2 3]; def pair "?msd_3 x<y";"#;

/// Builds `subject` in each language, and returns the two programs.
fn build(home: &Path, subject: &str) -> [std::path::PathBuf; 2] {
    std::fs::write(home.join("defs.txt"), DEFINITIONS).unwrap();
    let compilers: [(&str, &str, &[&str]); 2] = [
        ("checker.rs", "rustc", &["-Dwarnings"]),
        (
            "checker.c",
            "cc",
            &["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"],
        ),
    ];
    compilers.map(|(file, compiler, flags)| {
        let ran = walnut(
            home,
            &[
                "compile", subject, "--from", "defs.txt", "--main", "-o", file,
            ],
            "",
        );
        assert_eq!(ran.status, Some(0), "{ran:?}");
        let program = format!("{compiler}-checker");
        let built = finish(
            start(compiler, home, &[flags, &[file, "-o", &program]].concat()),
            "",
        );
        assert!(
            built.status == Some(0) && built.err.is_empty(),
            "{subject}: {}",
            built.err
        );
        home.join(program)
    })
}

fn answers(subject: &str, input: &str) -> String {
    let home = folder();
    let [rust, c] = build(home.path(), subject)
        .map(|program| finish(start(program, home.path(), &[]), input).out);
    assert_eq!(rust, c, "{subject}");
    rust
}

#[test]
fn programs_agree_with_the_engine() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut session = Session::new(Default::default());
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
        let predicate = format!("?{system} Ek int+while=3*k+1");
        let automaton = session.automaton(&predicate).unwrap();
        let is_signed = system.contains("neg");
        let mut value = |index: usize| {
            let bits = [0, u64::MAX, 1 << 63, u64::MAX >> 1]
                .get(index)
                .copied()
                .unwrap_or(rng.u64(..) >> rng.u32(..40));
            if is_signed {
                i128::from(bits as i64)
                    * if index > 3 && index.is_multiple_of(2) {
                        -1
                    } else {
                        1
                    }
            } else {
                bits.into()
            }
        };
        let pairs: Vec<[i128; 2]> = (0..200)
            .map(|index| [value(index % 20), value(index / 10)])
            .collect();
        let expected: String = pairs
            .iter()
            .map(|&pair| format!("{}\n", automaton.predicate().unwrap().contains_i128(pair)))
            .collect();
        assert_eq!(
            answers(
                &predicate,
                &pairs
                    .iter()
                    .map(|[x, y]| format!("{x} {y}\n"))
                    .collect::<String>()
            ),
            expected,
            "{system}"
        );
    }
}

#[test]
fn words_automata_and_sentences_compile() {
    assert_eq!(answers("PART", "1\n\n2\r\n3"), "1\n0\nundefined\n");
    assert_eq!(answers("TR", "3\n"), "2\n");
    assert_eq!(answers("$pair", "1, 2\n2 1\n"), "true\nfalse\n");
    assert_eq!(answers("An T[n]<2\n# */ \\ ??/\n", ""), "true\n");
}

#[test]
fn a_bad_number_gets_a_message() {
    let home = folder();
    for program in build(home.path(), "T[n]=1") {
        assert_eq!(
            finish(start(&program, home.path(), &["7"]), "").out,
            "true\n"
        );
        for arguments in [
            &["x"][..],
            &["-1"],
            &["18446744073709551616"],
            &[""],
            &["1", "2"],
        ] {
            let ran = finish(start(&program, home.path(), arguments), "");
            assert!(
                ran.status == Some(2) && ran.out.is_empty() && ran.err.starts_with("holds: "),
                "{arguments:?}: {ran:?}"
            );
        }
        let ran = finish(
            start(&program, home.path(), &[]),
            format!("1\n{}\n3\n", "9".repeat(500)),
        );
        assert_eq!((ran.status, ran.out.as_str()), (Some(2), "true\nfalse\n"));
    }
    assert!(
        walnut(home.path(), &["compile", "n=1", "--name", "x(); y"], "")
            .err
            .contains("cannot name a function")
    );
}
