//! What is read from a home.

use std::fmt::Write;

use super::harness::{Home, are_identical, check_in, run, session, sole_diagnostic, stored};
use crate::logic::Strategy;
use crate::{Options, Session};

const BYTE_ORDER_MARK: &str = "\u{feff}";
const NO_BREAK_SPACE: &str = "\u{a0}";
/// A comment in Windows-1252, which is not valid as UTF-8.
const OLD_COMMENT: &[u8] = b"# caf\xe9 \x93quoted\x94\n";

type Editor = fn(&str) -> Vec<u8>;

/// The ways in which different editors, and people, save one text.
const EDITORS: [Editor; 11] = [
    |text| text.into(),
    |text| with_mark(text).into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| text.replace(' ', "\t ").into(),
    |text| typeset(text).into(),
    |text| commented(text).into(),
    |text| utf16(text, u16::to_le_bytes),
    |text| utf16(&with_mark(text), u16::to_be_bytes),
    |text| utf16(&with_mark(&commented(text)), u16::to_le_bytes),
    |text| [OLD_COMMENT, text.as_bytes()].concat(),
];

fn with_mark(text: &str) -> String {
    format!("{BYTE_ORDER_MARK}{text}")
}

fn typeset(text: &str) -> String {
    let spaced = text.replace(' ', NO_BREAK_SPACE);
    spaced.replace("->", "→").replace('-', "−")
}

fn commented(text: &str) -> String {
    format!("# Erdős’ note\n\n{}", text.replace('\n', "\t# more\n\n"))
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn files_are_read_however_they_were_saved() {
    let word = "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
    let morphism = "0 -> 01\n1 -> [-1]0\n";
    let transducer = "{-1, 0, 1}\n0\n* -> 1 / 5\n1\n-1 -> 0 / -1\n0 -> 0 / 0\n1 -> 0 / 1\n";
    let script = "image V m W;\ntransduce U t V;\nvalues U 6;\n";
    for (number, save) in EDITORS.into_iter().enumerate() {
        let home = Home::empty()
            .with_file("Word Automata Library/W.txt", save(word))
            .with_file("Morphism Library/m.txt", save(morphism))
            .with_file("Transducer Library/t.txt", save(transducer))
            .with_file("Command Files/s.txt", save(script));
        // `V` starts 0, 1, -1, 0, -1, 0, and the transducer puts 5 at each even position.
        check_in(
            &mut home.session(),
            &format!("load s.txt; # as editor {number} saves it"),
            &["V: 3 states", "U: 4 states", "5, 1, 5, 0, 5, 0"],
        );
    }
}

#[test]
fn a_malformed_file_gets_its_name_line_and_cause() {
    const FILE: &str = "Word Automata Library/W.txt";
    const AMBIGUOUS: &str =
        "a word must be deterministic, but this state has two transitions on these digits";
    for (text, line, message) in [
        ("", 1, "this file is empty"),
        ("msd_fob\n0 1\n", 1, "there is no number system `fob`"),
        ("msd_2\n0 1\n2 -> 0\n", 3, "2 is not a digit of msd_2"),
        (
            "msd_2\n0 1\n0 -> 0\n1 -> 7\n",
            4,
            "state 7 is never declared",
        ),
        ("msd_2\n0 1\n0 -> 0 3\n", 3, "state 3 is never declared"),
        ("msd_2\n0 1\n\n0 0\n", 4, "state 0 is declared twice"),
        (
            "msd_2\n0 -> 0\n",
            2,
            "this transition comes before any state is declared",
        ),
        (
            "msd_2 msd_2\n0 1\n0 -> 0\n",
            3,
            "this transition reads 1 digit, but the automaton has 2 tracks",
        ),
        (
            "msd_2\n1000000000000000000 1\n",
            2,
            "1000000000000000000 is too large for a state: the limit is 2147483647",
        ),
        ("msd_2\n0 1\n* -> 0\n1 -> 1\n1 0\n", 4, AMBIGUOUS),
        ("msd_2\n0 1\n0 -> 0\n1 -> 0 1\n1 0\n", 4, AMBIGUOUS),
    ] {
        let home = Home::empty().with_file(FILE, text);
        let error = sole_diagnostic(&mut home.session(), r#"eval "W[n]=1";"#);
        assert!(error.is_failure(), "{error}");
        assert_eq!(error.message(), message);
        let (file, found_line, column) = error.location().unwrap();
        assert_eq!(file, home.path().join(FILE).as_path(), "{error}");
        assert_eq!((found_line, column), (line, 1), "{error}");
    }
}

/// The multiples of `modulus` in base 2. Some of its lines, far apart, are not of the plain kind.
fn file_of_multiples(modulus: usize) -> String {
    const STATES_BETWEEN_ODD_LINES: usize = 70_001;
    let mut text = String::from("msd_2\n");
    for state in 0..modulus {
        writeln!(text, "\n{state} {}", u8::from(state == 0)).unwrap();
        writeln!(text, "0 -> {}", 2 * state % modulus).unwrap();
        let is_odd = state % STATES_BETWEEN_ODD_LINES == 1;
        let arrow = if is_odd { "\t->" } else { " -> " };
        writeln!(text, "1{arrow}{}", (2 * state + 1) % modulus).unwrap();
    }
    text
}

#[test]
fn a_file_of_megabytes_is_read_alike_on_any_number_of_threads() {
    const MODULUS: usize = 150_001;
    let text = file_of_multiples(MODULUS);
    let faulty = text.replace("\n140000 0\n0 -> ", "\n140000 0\n2 -> ");
    let faulty_line = faulty.lines().position(|line| line.starts_with("2 -> "));
    let home = Home::empty()
        .with_file("Automata Library/large.txt", &text)
        .with_file("Automata Library/faulty.txt", &faulty);
    let mut expected = session();
    run(&mut expected, &format!(r#"def p "Ek n={MODULUS}*k";"#));
    for threads in [1, 3] {
        let mut session = Session::new(Options {
            home: Some(home.path().into()),
            threads: Some(threads),
            ..Options::default()
        });
        let found = stored(&session, "large");
        assert!(are_identical(&found, &stored(&expected, "p")));
        let error = sole_diagnostic(&mut session, r#"eval "$faulty(n)";"#);
        let (_, line, _) = error.location().unwrap();
        assert_eq!(Some(line - 1), faulty_line, "{error}");
    }
}

#[test]
fn the_first_state_starts_whatever_its_number() {
    // From state 5 this accepts one or more ones and then a zero.
    let automaton = "{0,1}\n5 0\n1 -> 5\n1 -> 0\n0 0\n0 -> 2\n2 1\n";
    let home = Home::empty().with_file("Automata Library/a.txt", automaton);
    check_in(
        &mut home.session(),
        "reverse b $a; test b 2;",
        &["b: 3 states", "01", "011"],
    );
}

#[test]
fn a_transition_may_list_several_targets() {
    let odd = "msd_2\n0 0\n0 -> 0\n1 -> 0 1\n1 1\n";
    let home = Home::empty().with_file("Automata Library/odd.txt", odd);
    check_in(&mut home.session(), "values $odd 4;", &["1, 3, 5, 7"]);
}

#[test]
fn a_file_takes_precedence_over_a_built_in_word() {
    let home = Home::empty().with_file("Word Automata Library/T.txt", "msd_2\n0 7\n* -> 0\n");
    check_in(&mut home.session(), "values T 2;", &["7, 7"]);
}

/// This is format 1, and must open in every later release.
#[test]
fn a_stored_count_opens() {
    let count = "count 1\nmsd_2\nn\nrank 2\n1 0\n1 0\n0 2\n1 1\n0 2\n0 1\n";
    let home = Home::empty().with_file("Count Library/c.txt", count);
    check_in(&mut home.session(), "values c 5;", &["0, 1, 2, 3, 4"]);
}

#[test]
fn a_script_cannot_load_itself() {
    let home = Home::empty().with_file("Command Files/loop.txt", "load loop.txt; load loop.txt;");
    let script = home.path().join("Command Files").join("loop.txt");
    let error = format!("error: {} loads itself", script.display());
    check_in(&mut home.session(), "load loop;", &[&error, &error]);
}

#[test]
fn a_session_without_a_home_loads_no_script() {
    let home = Home::empty().with_file("s.txt", r#"eval "1=1";"#);
    let script = format!(r#"load "{}";"#, home.path().join("s.txt").display());
    check_in(
        &mut session(),
        &script,
        &[
            "error: this session reads no files",
            "hint: set `Options::home` to let it load scripts",
        ],
    );
    check_in(&mut home.session(), &script, &["TRUE"]);
}

/// A word that accepts invalid digits is taken as it is, wherever nothing removes them.
#[test]
fn loose_words_are_planned_as_they_are_evaluated() {
    let word = "msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
    let home = Home::empty().with_file("Word Automata Library/W.txt", word);
    for predicate in [
        "W[a]=0",
        "W[a]=W[b] & a<9",
        "W[a]=W[b+1]",
        "Ea W[a]=0 & W[b]=1",
        "~W[a]=0",
        "Au (u<a) => W[u]<=W[b]",
        "W[a]=0 | 1=2",
        "W[a]=b",
    ] {
        let [planned, literal] = [Strategy::default(), Strategy::Literal].map(|strategy| {
            let mut session = home.reading_session();
            session.strategy = strategy;
            run(&mut session, &format!(r#"def p "?msd_fib {predicate}";"#));
            stored(&session, "p")
        });
        assert!(planned.dfa == literal.dfa, "{predicate}");
    }
}

/// A home with the system `xor`, whose adder has no carry.
fn home_with_wrong_adder() -> Home {
    let adder = "{0,1} {0,1} {0,1}\n0 1\n0 0 0 -> 0\n0 1 1 -> 0\n1 0 1 -> 0\n1 1 0 -> 0\n";
    Home::empty().with_file("Custom Bases/msd_xor_addition.txt", adder)
}

const WRONG_ADDER: &str = "the adder of msd_xor does not agree with the order of its valid words, \
                           so results in it may be wrong";

#[test]
fn a_wrong_adder_is_noticed() {
    let home = home_with_wrong_adder();
    let mut session = home.session();
    check_in(
        &mut session,
        r#"eval "?msd_xor Ax x+x=0";"#,
        &[
            &format!("warning: {WRONG_ADDER}"),
            "hint: check msd_xor_addition.txt, or give the order in msd_xor_less_than.txt",
            "TRUE",
        ],
    );
    assert_eq!(
        session.automaton("?msd_xor x=x").unwrap_err().message(),
        "there is no way to encode integers for the track msd_xor: its n-th valid word is not \
         known to spell n"
    );
}

#[test]
fn building_an_automaton_neither_hides_nor_uses_up_a_warning() {
    const WRONG_DIRECTION: &str = "T reads its input in msd_2, but here it is written in lsd_2, \
                                   so the same digits mean two different numbers";
    let home = home_with_wrong_adder();
    let mut session = home.session();
    for (predicate, message) in [
        ("?lsd_2 T[n]=1", WRONG_DIRECTION),
        ("?msd_xor Ax x+x=0", WRONG_ADDER),
    ] {
        let before = session.automaton(predicate).unwrap();
        let of_command = sole_diagnostic(&mut session, &format!(r#"eval "{predicate}";"#));
        assert_eq!(of_command.message(), message);
        let after = session.automaton(predicate).unwrap();
        for automaton in [before, after] {
            assert_eq!(automaton.warnings().len(), 1, "{predicate}");
            assert_eq!(automaton.warnings()[0].message(), message);
        }
    }
}
