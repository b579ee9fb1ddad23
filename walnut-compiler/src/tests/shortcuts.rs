//! A shortcut is taken wherever it holds, however the predicate is phrased, and nowhere else.

use fastrand::Rng;
use num_bigint::BigInt;

use super::harness::session_after;
use crate::{Language, Session};

const DEFINITIONS: &str = r#"
    reg thirds msd_2 "0*(10*10*10*)*"; reg five lsd_2 "0*(10*){5}"; reg bit lsd_2 ".{20}1.*";
    reverse LT T;"#;

/// The quantifier keeps the predicate from being written as arithmetic.
fn source_with_tables(session: &mut Session, predicate: &str) -> String {
    let item = format!("({predicate}) & Ez z=0");
    let source = session.standalone(Language::Rust, &[&item]).unwrap();
    source.code().to_string()
}

fn has_shortcut(session: &mut Session, predicate: &str) -> bool {
    let source = source_with_tables(session, predicate);
    !source.contains("_NEXT") || source.contains("if n >=")
}

/// Against the automaton itself, on small numbers, on large ones, and near those in `special`.
fn check_answers<const N: usize>(session: &mut Session, predicate: &str, special: &[u128]) {
    let automaton = session.automaton(predicate).unwrap();
    let tables = automaton.predicate::<N>().unwrap();
    let holds = |input: [BigInt; N]| automaton.output_at(&input).unwrap() == Some(1);
    let mut rng = Rng::with_seed(1);
    let mut numbers: Vec<u128> = (0..40).collect();
    numbers.extend(special.iter().flat_map(|&number| number - 8..number + 8));
    for unused in 0..u128::BITS {
        numbers.push(rng.u128(..) >> unused);
        numbers.push(u128::MAX >> unused);
        numbers.push((0..5).fold(0, |bits, _| bits | 1 << rng.u32(..=unused)));
    }
    for &number in &numbers {
        let mut wide = [number; N];
        wide[1..].fill_with(|| numbers[rng.usize(..numbers.len())]);
        let case = format!("{predicate} at {wide:?}");
        assert_eq!(
            tables.contains_u128(wide),
            holds(wide.map(BigInt::from)),
            "{case}"
        );
        let narrow = wide.map(|bits| bits as u64);
        assert_eq!(
            tables.contains(narrow),
            holds(narrow.map(BigInt::from)),
            "{case}"
        );
        let negative = wide.map(|bits| !(bits >> 1).cast_signed());
        assert_eq!(
            tables.contains_i128(negative),
            holds(negative.map(BigInt::from)),
            "{case}"
        );
        for long in [
            wide.map(|bits| BigInt::from(bits).pow(2)),
            negative.map(|value| BigInt::from(value) * 77),
        ] {
            let texts = long.each_ref().map(BigInt::to_string);
            let found = tables.contains_decimal(texts.each_ref().map(String::as_str));
            assert_eq!(found, Some(holds(long)), "{case}");
        }
    }
}

#[test]
fn remainders_and_ones_are_found_in_any_phrasing() {
    let mut session = session_after(DEFINITIONS);
    for predicate in [
        "Ek n=7*k",
        "?lsd_3 Ak n!=7*k+2",
        "?msd_fib n%6=1 | n%6=4",
        "?msd_neg_2 n%5=3",
        "?msd_10 n%4=0 & (n%100!=0 | n%400=0)",
        "n%4=0 & (n%100!=0 | n%400=0)",
        "Ex,y n=4*x+7*y",
        "n>100 & n%3=0",
        "T[n]=1",
        "T[2*n+1]=T[0]",
        "?lsd_2 LT[n]=0",
        "$thirds(n)",
        "?lsd_2 $five(n)",
    ] {
        assert!(has_shortcut(&mut session, predicate), "{predicate}");
        check_answers::<1>(&mut session, predicate, &[100]);
    }
    for predicate in [
        "Ek a+2*b=5*k",
        "a%3=1 & b%7=5",
        "T[a]=T[b]",
        "T[a]=b%3",
        "$thirds(a) & b=b",
    ] {
        assert!(has_shortcut(&mut session, predicate), "{predicate}");
        check_answers::<2>(&mut session, predicate, &[]);
    }
}

#[test]
fn a_set_that_is_only_nearly_regular_has_no_shortcut() {
    const LATE: u128 = 7 << 70;
    let mut session = session_after(DEFINITIONS);
    for predicate in [
        "n%7=0 & n!=7000".to_string(),
        format!("n%7=0 & n!={LATE}"),
        format!("?msd_fib n%7=0 & n<{LATE}"),
        format!("T[n]=1 & n!={LATE}"),
        "n%7=0 | P2[n]=1".to_string(),
        "?msd_neg_2 n%7=0 & n>=0".to_string(),
        "T[3*n]=1".to_string(),
        // These depend on a few low digits, and only those are read.
        "?lsd_2 $bit(n)".to_string(),
        "?msd_10 n%1000000<17".to_string(),
    ] {
        assert!(!has_shortcut(&mut session, &predicate), "{predicate}");
        check_answers::<1>(&mut session, &predicate, &[7000, LATE, 1 << 20, 3_000_017]);
    }
    for predicate in ["a%3=0 & b>a", "T[a]=T[a+b]"] {
        assert!(!has_shortcut(&mut session, predicate), "{predicate}");
        check_answers::<2>(&mut session, predicate, &[]);
    }
}

#[test]
fn only_the_low_digits_that_matter_are_read() {
    let mut session = session_after(DEFINITIONS);
    for predicate in ["?lsd_2 $bit(n)", "n%16777216<5"] {
        let source = source_with_tables(&mut session, predicate);
        assert!(source.contains("0..3"), "{source}");
    }
}
