//! `series`, against the multiplication of polynomials.

use std::collections::BTreeMap;

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::binomial;
use walnut_automata::testing::seeds;

use super::{letter_at, prefix, refusal};
use crate::tests::harness::{session_after, stored};

const TERMS: usize = 40;

/// The coefficient of each pair of exponents of `x` and `y`.
type Terms = BTreeMap<(i32, i32), i64>;

fn random_terms(rng: &mut Rng, count: usize, exponents: std::ops::RangeInclusive<i32>) -> Terms {
    let term = |_| {
        (
            (rng.i32(exponents.clone()), rng.i32(exponents.clone())),
            rng.i64(-3..=3),
        )
    };
    (0..count).map(term).collect()
}

fn text(terms: &Terms) -> String {
    let terms = terms
        .iter()
        .map(|((i, j), factor)| format!("+ {factor}*x^{i}*y^{j}"));
    format!("(0*x*y {})", String::from_iter(terms))
}

/// Without the terms from the exponent `TERMS` on, if it `is_cut`.
fn times(left: &Terms, right: &Terms, modulus: i64, is_cut: bool) -> Terms {
    let mut product = Terms::new();
    for (((i, j), one), ((k, l), other)) in left
        .iter()
        .flat_map(|one| right.iter().map(move |other| (one, other)))
    {
        if !is_cut || (i + k).max(j + l) < TERMS as i32 {
            let sum = product.entry((i + k, j + l)).or_default();
            *sum = (*sum + one * other).rem_euclid(modulus);
        }
    }
    product
}

/// The start of a command, and its modulus.
fn random_setting(rng: &mut Rng) -> (String, i64) {
    let (base, modulus) = rng
        .choice([(2, 2), (2, 4), (2, 8), (4, 4), (3, 3), (3, 9), (5, 5)])
        .unwrap();
    let direction = rng.choice(["msd", "lsd"]).unwrap();
    (format!("series W {direction}_{base} {modulus}"), modulus)
}

#[test]
fn constant_terms_are_those_of_the_powers() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (command, modulus) = random_setting(rng);
        let (base, mut power) = (random_terms(rng, 4, -1..=1), random_terms(rng, 2, -1..=1));
        let script = format!(r#"{command} "{}^n * {}";"#, text(&base), text(&power));
        for (n, letter) in prefix(&session_after(&script), "W", TERMS / 2)
            .into_iter()
            .enumerate()
        {
            let expected = power.get(&(0, 0)).unwrap_or(&0).rem_euclid(modulus);
            assert_eq!(i64::from(letter), expected, "{script} at {n}");
            power = times(&power, &base, modulus, false);
        }
    }
}

#[test]
fn a_rational_series_times_its_denominator_is_its_numerator() {
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let (command, modulus) = random_setting(rng);
        let (numerator, mut denominator) =
            (random_terms(rng, 2, 0..=2), random_terms(rng, 2, 0..=1));
        denominator.insert((0, 0), rng.choice([1, -1, 7]).unwrap());
        let script = format!(
            r#"{command} "{} / {}";"#,
            text(&numerator),
            text(&denominator)
        );
        let session = session_after(&script);
        let coefficient = |cell: usize| {
            let (i, j) = (cell / TERMS, cell % TERMS);
            (
                (i as i32, j as i32),
                letter_at(&session, "W", &[i, j]).unwrap().into(),
            )
        };
        let series: Terms = (0..TERMS * TERMS).map(coefficient).collect();
        for (exponents, found) in times(&series, &denominator, modulus, true) {
            assert_eq!(
                found,
                numerator.get(&exponents).unwrap_or(&0).rem_euclid(modulus),
                "{script}"
            );
        }
    }
}

#[test]
fn an_algebraic_series_solves_its_equation() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (command, modulus) = random_setting(rng);
        let (first, mut rest) = (rng.i64(-2..=2), random_terms(rng, 3, 0..=2));
        rest.retain(|&(i, _), _| i < 2);
        let script = format!(r#"{command} "y = {first} + x*{}";"#, text(&rest));
        let letters = prefix(&session_after(&script), "W", TERMS);
        let series: Terms = (0..)
            .zip(&letters)
            .map(|(n, &letter)| ((n, 0), letter.into()))
            .collect();
        let mut right = vec![0; TERMS];
        right[0] = first;
        for (&(i, j), &factor) in &rest {
            let start = Terms::from([((i + 1, 0), factor)]);
            for ((n, _), term) in
                (0..j).fold(start, |power, _| times(&power, &series, modulus, true))
            {
                right[n as usize] += term;
            }
        }
        let right = Vec::from_iter(right.iter().map(|term| term.rem_euclid(modulus) as i32));
        assert_eq!(letters, right, "{script}");
    }
}

#[test]
fn multiple_roots_are_resolved() {
    let choose = |n: usize, k: usize| binomial(BigInt::from(n), BigInt::from(k));
    let central = |n| choose(2 * n, n);
    let trinomial = |n| (0..=n / 2).map(|k| choose(n, 2 * k) * central(k)).sum();
    let delannoy = |n| (0..=n).map(|k| choose(n, k) * choose(n + k, k)).sum();
    let shifted = |n: usize| {
        if n < 2 {
            BigInt::from(1 - n)
        } else {
            central(n - 2)
        }
    };
    let cases: [(&str, &dyn Fn(usize) -> BigInt); 5] = [
        (r#""(1-4*x)*y^2 = 1" 1"#, &central),
        (r#""y^2 = 1/(1-2*x-3*x^2)" 1"#, &trinomial),
        (r#""(1-6*t+t^2)*y^2 = 1" 1, 3"#, &delannoy),
        (r#""(1-4*x)*(y-1)^2 = x^4" 1 0 1"#, &shifted),
        (r#""y = x + y^2" 0"#, &|n| {
            if n == 0 {
                BigInt::ZERO
            } else {
                central(n - 1) / n
            }
        }),
    ];
    for ((equation, term), (base, modulus)) in cases
        .iter()
        .flat_map(|case| [(case, (2, 8)), (case, (3, 9))])
    {
        let session = session_after(&format!("series W lsd_{base} {modulus} {equation};"));
        let expected = Vec::from_iter((0..100).map(|n| i32::try_from(term(n) % modulus).unwrap()));
        assert_eq!(
            prefix(&session, "W", 100),
            expected,
            "{equation} modulo {modulus}"
        );
    }
}

#[test]
fn two_definitions_of_the_motzkin_numbers_give_one_automaton() {
    let session = session_after(
        r#"series A lsd_13 13^2 "y = 1 + x*y + x^2*y^2"; series B lsd_13 169 "(x + 1 + 1/x)^n * (1 - x^2)";
           series C msd_2 4 "(1+x)^(n+k) / x^k"; series D msd_2 4 "1/(1-x-y)";"#,
    );
    assert!(stored(&session, "A").dfa == stored(&session, "B").dfa);
    assert!(stored(&session, "C").dfa == stored(&session, "D").dfa);
}

#[test]
fn what_is_no_series_is_refused() {
    for (arguments, reason) in [
        (r#"lsd_2 6 "1/(1-x)""#, "no power of a prime"),
        (r#"lsd_2 1 "1/(1-x)""#, "must be from 2"),
        (r#"lsd_2 2^99 "1/(1-x)""#, "must be from 2"),
        (r#"msd_fib 4 "1/(1-x)""#, "no base that is a power of 2"),
        (r#"lsd_2 4 "y^2 = x""#, "no power series"),
        (r#"lsd_2 4 "y^2 = 2 + x""#, "no power series"),
        (r#"lsd_2 4 "y^2 = 1 - 4*x""#, "2 power series"),
        (r#"lsd_2 4 "y = 1 + x*y^2" 1 2"#, "begins with these terms"),
        (r#"lsd_2 4 "y^2 = 1 + x" 1"#, "is 1/2"),
        (r#"lsd_2 4 "(y-x)^2 = 0""#, "repeated factor"),
        (r#"lsd_2 4 "y = y + x""#, "cancels"),
        (r#"lsd_2 4 "1/(2-x)""#, "no inverse modulo 2"),
        (r#"lsd_2 4 "1/(x+y)""#, "no power series"),
        (r#"lsd_2 4 "1/(x-x)""#, "division by zero"),
        (r#"lsd_2 4 "sqrt(1-4*x)""#, "a root cannot"),
        (r#"lsd_2 4 "(1+x)^n/(1-x)""#, "Laurent"),
        (r#"lsd_2 4 "(1+x)^(n*n)""#, "linear"),
        (r#"lsd_2 4 "1/(1-x-y-xy)""#, "a variable of its own"),
        (r#"lsd_2 4 "n*2^n""#, "cannot stand elsewhere"),
        (r#"lsd_2 4 "2^n + 1""#, "same powers"),
        (r#"lsd_2 4 "1/(1-2x)""#, "an operator"),
    ] {
        let message = refusal(&format!("series W {arguments};"));
        assert!(message.contains(reason), "{arguments}: {message}");
    }
}
