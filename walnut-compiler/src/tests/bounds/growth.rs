//! Closed forms of recurrences, and orders of growth of counts.

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::testing::seeds;

use crate::algorithms::growth::Recurrence;
use crate::algorithms::quadratic::Quadratic;
use crate::algorithms::recurrence::least_recurrence;
use crate::base::diagnostic::Span;
use crate::syntax::algebra::parse_equation;
use crate::tests::harness::{run, session, session_after};

/// The least recurrence of the sequence that has these `factors` and first `terms`, and some of its terms.
fn continued(factors: &[i32], first: &[i32]) -> (Recurrence, Vec<BigInt>) {
    let mut terms = Vec::from_iter(first.iter().map(|&term| BigInt::from(term)));
    while terms.len() < 16 {
        terms.push(
            factors
                .iter()
                .zip(terms.iter().rev())
                .map(|(factor, term)| factor * term)
                .sum(),
        );
    }
    let meter = &Meter::default();
    (
        Recurrence::new(&least_recurrence(&terms, meter).unwrap(), meter)
            .unwrap()
            .unwrap(),
        terms,
    )
}

#[test]
fn a_closed_form_gives_the_terms() {
    let mut evaluated = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let order = rng.usize(1..5);
        let [factors, first] = [0, 1].map(|_| Vec::from_iter((0..order).map(|_| rng.i32(-2..4))));
        let (recurrence, terms) = continued(&factors, &first);
        let form = recurrence.closed_form(&terms, &Meter::default()).unwrap();
        for (k, term) in terms
            .iter()
            .enumerate()
            .skip(recurrence.first)
            .filter(|_| !form.contains("sum"))
        {
            let text = form.replace('k', &k.to_string());
            let value = Quadratic::of(&parse_equation(&text, Span::new(0, text.len())).unwrap().0);
            // Two quadratic factors may have different fields.
            if let Ok(value) = value {
                assert_eq!(value, term.clone().into(), "{form} at {k}");
                evaluated += 1;
            }
        }
    }
    assert!(evaluated > 1000, "{evaluated}");
}

#[test]
fn the_order_of_a_recurrence_has_its_largest_roots_and_their_repeats() {
    let meter = &Meter::default();
    for (factors, first, form, rate, powers) in [
        (&[4, -4][..], &[0, 1][..], "1/2*k*2^k", "2", 1),
        (&[4, -5, 2], &[1, 3, 6], "2^k + k", "2", 0),
        (
            &[2, -2],
            &[2, 2],
            "(the sum of x^k over the roots x of x^2 - 2*x + 2)",
            "sqrt(2)",
            0,
        ),
        (
            &[0, -2, 0, -1],
            &[0, 0, -4, 0],
            "k*(the sum of x^k over the roots x of x^2 + 1)",
            "1",
            1,
        ),
        (&[-3, 0], &[7, -3], "(-3)^k", "3", 0),
    ] {
        let (recurrence, terms) = continued(factors, first);
        assert_eq!(recurrence.closed_form(&terms, meter).unwrap(), form);
        let order = recurrence.order(meter).unwrap().unwrap();
        assert_eq!(
            (order.rate.text(meter).unwrap().as_str(), order.powers),
            (rate, powers),
            "{form}"
        );
    }
}

#[test]
fn a_count_that_is_not_synchronized_gets_its_order() {
    let definitions = r#"count stern n "Ej i+j+1=n & and(i,j)=i"; count pairs n "?lsd_fib i<j & j<n";
        count odd n "k<=i & i<n & and(i,k)=k"; count square[n] "digitsum(n)*digitsum(n)"; reg sparse msd_2 "0*(100)*";"#;
    let mut session = session_after(definitions);
    for (arguments, exponent, logarithms) in [
        (r#""digitsum(n)""#, "0", 1),
        (r#""square[n]""#, "0", 2),
        (r#""sum{i: i<n: digitsum(i)}/n" "n>0""#, "1", 1),
        (r#""digitsum(n)" "?lsd_fib n>0""#, "0", 1),
        (r#""pairs[n]""#, "2", 0),
        (r#""sum{i: i<n: 1-2*RS[i]}""#, "1/2", 0),
        (r#""stern[n]""#, "log((1 + sqrt(5))/2)/log(2)", 0),
        (r#""odd[n]""#, "log(3)/log(2)", 0),
    ] {
        let report = session
            .try_run(&format!("bounds {arguments};"))
            .unwrap()
            .remove(0);
        let growth = report.details.growth.as_ref().unwrap();
        assert_eq!(
            (growth.exponent.as_str(), growth.logarithms, growth.is_exact),
            (exponent, logarithms, true),
            "{}",
            report.output()
        );
    }
}

#[test]
fn a_count_need_be_synchronized_only_on_the_tuples() {
    let said = run(&mut session(), r#"bounds "digitsum(n)" "n<100";"#);
    assert!(said.contains("sup:    6, attained at n = 63"), "{said}");
}

#[test]
fn a_recurrence_has_its_closed_form_and_its_order() {
    let said = run(
        &mut session(),
        r#"count d[n] "sum{i: i<n: digitsum(i)}"; recurrence d "10*";"#,
    );
    assert!(said.ends_with("a(k) = 1/2*k*2^k for k >= 0\nIts greatest terms have the order k * 2^k, which is n * log(n).\n"), "{said}");
}
