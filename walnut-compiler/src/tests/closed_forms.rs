//! Counts that the runtime evaluates as quasi-polynomials, against their matrices.

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_runtime::internal::{Count, Integer, Width};

use super::harness::session;
use crate::session::{Compiled, FrontEnd, Subject, Variable};

/// A closed form needs no vectors, so its rank does not matter.
fn value_in_tables(tables: &[u8], limbs: usize, n: u64) -> Option<u128> {
    let arguments = [Integer::unsigned(n.into())];
    let value = match limbs {
        2 => Count::<1, 0, 2>::from_tables(tables).value(&arguments, Width::Bits64),
        3 => Count::<1, 0, 3>::from_tables(tables).value(&arguments, Width::Bits64),
        4 => Count::<1, 0, 4>::from_tables(tables).value(&arguments, Width::Bits64),
        5 => Count::<1, 0, 5>::from_tables(tables).value(&arguments, Width::Bits64),
        _ => panic!("{limbs} limbs"),
    };
    value?.to_unsigned()
}

fn compiled_count(predicate: &str) -> Compiled {
    let n = Variable {
        name: "n".to_string(),
        is_signed: false,
        bits: Some(u64::BITS),
    };
    let (report, compiled) = session().compile(predicate, &Subject::Count(vec![n]), None);
    compiled.unwrap_or_else(|| panic!("{report:?}"))
}

/// The tables begin with a flag that says so.
fn is_closed_form(compiled: &Compiled) -> bool {
    compiled.tables[0] == 1
}

#[track_caller]
fn check_closed_form(predicate: &str) {
    let compiled = compiled_count(predicate);
    assert!(is_closed_form(&compiled), "{predicate}");

    let count = session().count(&["n"], predicate).unwrap();
    let mut rng = Rng::with_seed(1);
    let large = (0..u64::BITS).step_by(3).map(|bits| rng.u64(..) >> bits);
    for n in (0..50).chain(large).chain([u64::MAX]) {
        let expected = count.value(&[BigInt::from(n)]).unwrap();
        let found = value_in_tables(&compiled.tables, compiled.sizes[1], n);
        assert_eq!(found, u128::try_from(expected).ok(), "{predicate} at {n}");
    }
}

#[test]
fn the_ways_to_pay_have_a_closed_form() {
    for predicate in [
        "n = a + 5*b + 10*c + 25*d",
        "n = 3*a + 7*b + 11*c + 23*d",
        "?lsd_2 5*b + 10*c + 25*d <= n",
        "?msd_10 a + 5*b + 10*c + 25*d <= n",
        "?lsd_3 n = a + 2*b + 5*c & a < 9 & n != 40",
        "x < n & n < 20",
        "x < n & n < x",
    ] {
        check_closed_form(predicate);
    }
}

#[test]
fn random_linear_counts_have_a_closed_form() {
    for seed in walnut_automata::testing::seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let [a, b, c, d] = [0; 4].map(|_| rng.u8(1..9));
        let system = ["msd_2", "lsd_2", "msd_3"][rng.usize(..3)];
        check_closed_form(&format!(
            "?{system} {a}*x + {b}*y + {c} <= n & x <= y + {d}"
        ));
    }
}

#[test]
fn a_count_that_only_begins_as_a_polynomial_keeps_its_matrices() {
    for predicate in ["x < n & n != 1000000", "x < n & T[x] = 1", "?msd_fib x < n"] {
        assert!(!is_closed_form(&compiled_count(predicate)), "{predicate}");
    }
}
