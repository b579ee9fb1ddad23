//! Automata that are built from transitions, and compared.

use super::harness::Home;
use crate::{Automaton, Session, Transition};

fn difference(left: &Automaton, right: &Automaton) -> Option<String> {
    let tuple = left.first_difference(right).unwrap()?;
    Some(tuple.iter().map(|value| format!("{value} ")).collect())
}

#[test]
fn an_automaton_is_rebuilt_from_its_parts_and_saved() {
    let home = Home::empty();
    let original = Session::default()
        .automaton("?lsd_fib y = 2*x + 1")
        .unwrap();
    let accepting: Vec<bool> = original.outputs().map(|output| output == Some(1)).collect();
    let backwards = original.transitions().collect::<Vec<_>>().into_iter().rev();
    let systems = ["lsd_fib", "lsd_fib"];
    let rebuilt = home
        .session()
        .define_predicate("$f", &systems, &accepting, backwards);
    assert_eq!(difference(&rebuilt.unwrap(), &original), None);
    let verdict = home
        .session()
        .decide("?lsd_fib Ax $f(x, 2*x + 1)")
        .unwrap()
        .verdict();
    assert_eq!(verdict, Some(true));
}

#[test]
fn words_differ_first_where_a_letter_is_other_or_missing() {
    let mut session = Session::default();
    let thue = session.word("T").unwrap();
    let twisted = session.word("RS").unwrap();
    assert_eq!(difference(&thue, &twisted).as_deref(), Some("1 "));
    let without_last = thue.transitions().take(3);
    let partial = session.define_word("W", &["msd_2"], &[Some(0), Some(1)], without_last);
    assert_eq!(difference(&partial.unwrap(), &thue).as_deref(), Some("3 "));
}

#[test]
fn only_like_automata_are_compared() {
    let in_system = |definition: &str| {
        let mut session = Session::default();
        session.try_run(definition).unwrap();
        session.automaton_without_tables("?msd_s n<3").unwrap()
    };
    let mut session = Session::default();
    let [binary, ternary, yes, no] =
        ["n=1", "?msd_3 n=1", "1=1", "1=2"].map(|text| session.automaton(text).unwrap());
    assert_eq!(difference(&yes, &no).as_deref(), Some(""));
    for (left, right, message) in [
        (
            binary.clone(),
            ternary,
            "the tracks `msd_2` cannot be compared with `msd_3`",
        ),
        (
            binary,
            session.word("T").unwrap(),
            "a word cannot be compared",
        ),
        (
            in_system("ost s [0] [1 2];"),
            in_system("ost s [0] [2 2];"),
            "both called msd_s",
        ),
    ] {
        let error = left.first_difference(&right).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn a_faulty_table_is_refused_and_spoils_its_name() {
    let moves = |list: &[(usize, &[i32], usize)]| -> Vec<Transition> {
        let transition = |&(from, digits, to): &(_, &[i32], _)| Transition::new(from, digits, to);
        list.iter().map(transition).collect()
    };
    for (system, transitions, message) in [
        (
            "msd_2",
            moves(&[(0, &[0], 2)]),
            "from 0 on [0] to 2 leaves the 2 states",
        ),
        (
            "msd_2",
            moves(&[(0, &[2], 1)]),
            "has a digit that msd_2 lacks",
        ),
        ("msd_2", moves(&[(0, &[0, 0], 1)]), "needs 1 digit"),
        (
            "{-1, 1}",
            moves(&[(1, &[1], 0), (1, &[1], 1)]),
            "state 1 has two transitions",
        ),
        ("msd_2 msd_2", moves(&[]), "expected nothing more"),
        ("msd_nothing", moves(&[]), "nothing"),
    ] {
        let mut session = Session::default();
        session.try_run(r#"def p "n=1";"#).unwrap();
        let error = session.define_predicate("p", &[system], &[true, false], transitions);
        let error = error.unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert!(session.automaton("$p").is_err());
    }
    let mut session = Session::default();
    assert!(
        session
            .define_predicate("../p", &["msd_2"], &[true], [])
            .is_err()
    );
    assert!(session.define_predicate("p", &["msd_2"], &[], []).is_err());
    assert!(
        session
            .define_word("T", &["msd_2"], &[Some(i32::MIN)], [])
            .is_err()
    );
    assert!(session.word("T").is_err());
}

#[test]
fn a_large_base_is_compared_without_its_adder() {
    let in_new_session = || {
        let mut session = Session::default();
        session.try_run(r#"reg r msd_60000 "0*1";"#).unwrap();
        session.automaton_without_tables("$r").unwrap()
    };
    assert_eq!(difference(&in_new_session(), &in_new_session()), None);
}
