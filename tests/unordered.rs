//! Queries in numerical order on tables without an ordered automaton, as when that is too large.

use walnut_compiler::internal::{Subject, Variable};
use walnut_compiler::{Automaton, Options, Session};

/// The tables of a `fn` item never have an ordered automaton.
fn without_order(predicate: &str) -> Automaton {
    let mut session = Session::new(Options::default());
    let subject = Subject::Test(vec![Variable { name: "n".to_string(), is_signed: false, bits: Some(64) }]);
    let (_, automaton) = session.compile(predicate, &subject, None);
    automaton.unwrap()
}

#[test]
fn counting_stops_at_its_bound() {
    // A search for a member after 7 would try every `u64`.
    let automaton = without_order("n=3 | n=7");
    let set = automaton.predicate().unwrap();
    let bounds = [0, 3, 4, 7, 8, 100];
    let counts = bounds.map(|bound| set.count_below(bound));
    assert_eq!(counts, [0, 0, 1, 1, 2, 2]);
}
