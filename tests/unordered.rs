//! Queries in numerical order on tables without an ordered automaton, as when that is too large.

use walnut::PredicateRef;
use walnut_compiler::Session;
use walnut_compiler::internal::{FrontEnd, Subject, Variable};

#[test]
fn numbers_are_tried_and_counting_stops_at_its_bound() {
    let n = Variable {
        name: "n".to_string(),
        is_signed: false,
        bits: Some(64),
    };
    // The tables of a `fn` item never have an ordered automaton.
    let (_, compiled) =
        Session::default().compile("Ek k<2 & n=4*k+3", &Subject::Test(vec![n]), None);
    let tables = compiled.unwrap().tables;
    let set = PredicateRef::from_tables(&tables);

    // A search for a member after 7 would try every `u64`.
    let bounds = [0, 3, 4, 7, 8, 100];
    let counts = bounds.map(|bound| set.count_below(bound));
    assert_eq!(counts, [0, 0, 1, 1, 2, 2]);
    assert_eq!(set.iter().nth(1), Some([7]));
}
