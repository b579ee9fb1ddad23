//! The queries in numerical order, on sets that are too large for their simplest tables.

use std::sync::Arc;

use fastrand::Rng;
use walnut_automata::automata::{Alphabet, Label, Symbol, explore};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, Track};
use walnut_runtime::PredicateRef;

use super::harness::{session, stored_system};
use crate::library::Item;
use crate::syntax::ItemKind;

/// Against `contains`, on the numbers from `start` on.
fn check_stretch(set: PredicateRef<1>, start: u64) {
    let members: Vec<u64> = (start..=u64::MAX)
        .take(60)
        .filter(|&n| set.contains([n]))
        .collect();
    let before = set.count_below(start);
    assert_eq!(set.next_from(start), Some(members[0]));
    let listed = set.iter().skip(before as usize).take(members.len());
    assert_eq!(listed.flatten().collect::<Vec<_>>(), members);
    for (rank, &member) in (before..).zip(&members).take(3) {
        assert_eq!(
            (set.count_below(member), set.nth(rank)),
            (rank, Some(member))
        );
    }
}

#[test]
fn a_large_set_is_counted_from_a_few_of_its_lengths() {
    for (system, modulus) in [("msd_2", 10_007), ("msd_2", 70_001), ("msd_fib", 61)] {
        let automaton = session()
            .automaton(&format!("?{system} Ek n={modulus}*k"))
            .unwrap();
        let set = automaton.predicate().unwrap();
        for bound in [0, 1, modulus, 123_456_789_012, u64::MAX] {
            assert_eq!(set.count_below(bound), bound.div_ceil(modulus));
            assert_eq!(set.nth(bound), bound.checked_mul(modulus));
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_lsd_set_with_no_small_reversal_is_counted_as_it_is() {
    const STATES: u32 = 80;
    let mut rng = Rng::with_seed(1);
    // Both digits permute the states, so the sets of a reversal never merge. A zero keeps the
    // parity of the state, which is its label, so padding does not matter.
    let mut on_one: Vec<u32> = (0..STATES).collect();
    rng.shuffle(&mut on_one);
    let rows: Vec<[u32; 2]> = (0..)
        .zip(on_one)
        .map(|(state, next)| [(state + 2) % STATES, next])
        .collect();
    let meter = &Meter::default();
    let dfa = explore(Alphabet::single(2), 0, meter, |&state: &u32, row| {
        row.extend(Symbol::first(2).zip(rows[state as usize]));
        Ok(Label::from(state % 2 == 1))
    });
    let mut session = session();
    let lsd = stored_system(&session, "lsd_2");
    let predicate = Automaton::predicate(
        vec![Track::Number(lsd)],
        dfa.unwrap().minimized(meter).unwrap(),
    );
    session.library.define(
        ItemKind::Automaton,
        "p",
        Item::Automaton(Arc::new(predicate)),
    );

    let automaton = session.automaton("?lsd_2 $p(n)").unwrap();
    let set = automaton.predicate().unwrap();
    // Only then is the size unknown.
    assert_eq!(set.iter().size_hint(), (0, None));
    for start in [0, 1 << 20, rng.u64(..), u64::MAX - 59] {
        check_stretch(set, start);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_iterator_skips_and_counts_without_visiting() {
    for system in ["msd_2", "lsd_10", "msd_fib", "msd_neg_2"] {
        let automaton = session().automaton(&format!("?{system} n%3=0")).unwrap();
        let set = automaton.predicate().unwrap();
        let all = (u64::MAX / 3 + 1) as usize;
        let mut members = set.into_iter();
        assert_eq!(members.size_hint(), (all, Some(all)));
        assert_eq!(members.nth(1 << 60), Some([3 << 60]));
        assert_eq!(members.next(), Some([(3 << 60) + 3]));
        assert_eq!(members.clone().count(), all - (1 << 60) - 2);
        assert_eq!(members.clone().last(), Some([u64::MAX]));
        assert_eq!(
            (members.nth(all), members.size_hint()),
            (None, (0, Some(0)))
        );
        check_stretch(set, u64::MAX - 59);
    }
    let automaton = session().automaton("n=n").unwrap();
    let numbers = automaton.predicate().unwrap().iter();
    assert_eq!(numbers.size_hint(), (usize::MAX, None));
    assert_eq!(numbers.last(), Some([u64::MAX]));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn tuples_are_skipped_as_they_would_be_listed() {
    for predicate in [
        "x<y & T[x]=RS[y]",
        "?msd_fib y=2*x | y=x+5",
        "?lsd_3 (x+y)%101=7",
    ] {
        let automaton = session().automaton(predicate).unwrap();
        let pairs = automaton.predicate::<2>().unwrap();
        let listed: Vec<[u64; 2]> = pairs.iter().take(3000).collect();
        for step in [1, 2, 37, 1000] {
            let expected: Vec<_> = listed.iter().copied().step_by(step).collect();
            let found: Vec<_> = pairs.iter().step_by(step).take(expected.len()).collect();
            assert_eq!(found, expected, "{predicate}");
        }
    }
    let automaton = session().automaton("?msd_10 y=x+1").unwrap();
    let pairs = automaton.predicate().unwrap();
    assert_eq!(pairs.iter().nth(1 << 62), Some([1 << 62, (1 << 62) + 1]));
    assert_eq!(pairs.iter().count(), usize::MAX);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn tuples_end_at_the_largest_u64() {
    const MAX: u64 = u64::MAX;
    const TRILLION: u64 = 1_000_000_000_000;
    let check = |predicate: &str, count: u64, last: Option<[u64; 2]>| {
        let automaton = session().automaton(predicate).unwrap();
        assert_eq!(automaton.warnings(), []);
        let pairs = automaton.predicate::<2>().unwrap();
        assert_eq!(pairs.iter().count() as u64, count, "{predicate}");
        assert_eq!(pairs.iter().last(), last, "{predicate}");
        assert_eq!(
            pairs.iter().nth(count.saturating_sub(1) as usize),
            last,
            "{predicate}"
        );
    };
    for system in [
        "msd_10",
        "lsd_10",
        "msd_fib",
        "msd_trib",
        "msd_8",
        "msd_neg_3",
    ] {
        check(&format!("?{system} y>{MAX} & x%2=0"), 0, None);
        let near_the_end = format!("?{system} x={MAX} & y<{TRILLION}");
        check(&near_the_end, TRILLION, Some([MAX, TRILLION - 1]));
    }
    check(
        "(?msd_2 x%2=0) & (?msd_10 y=9)",
        1 << 63,
        Some([MAX - 1, 9]),
    );
    for system in ["msd_2", "msd_10", "lsd_fib"] {
        let automaton = session().automaton(&format!("?{system} x<y")).unwrap();
        assert_eq!(
            automaton.predicate().unwrap().iter().last(),
            Some([MAX - 1, MAX])
        );
    }
}
