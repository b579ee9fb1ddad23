//! `beatty`, against square roots of integers.

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::encoded;
use walnut_automata::testing::seeds;

use super::refusal;
use crate::tests::harness::{run, session, stored};

/// The floor of `(whole + surd*sqrt(radicand))/divisor`.
fn floor(whole: BigInt, surd: BigInt, radicand: i32, divisor: i32) -> BigInt {
    let square: BigInt = &surd * &surd * radicand;
    let root = square.sqrt();
    let is_exact = &root * &root == square;
    let root = if surd < BigInt::ZERO {
        -root - u8::from(!is_exact)
    } else {
        root
    };
    (whole + root).div_floor(&divisor.into())
}

#[test]
fn random_sequences_have_the_floors_of_integer_arithmetic() {
    let meter = &Meter::default();
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let radicand = rng.choice([2, 3, 4, 5, 6, 7, 8, 10, 13, 17, 21]).unwrap();
        let [a, b, d, e] = [(); 4].map(|()| rng.i32(-3..=3));
        let c = rng.i32(1..=4);
        let script = format!(
            r#"beatty f "({a} + {b}*sqrt({radicand}))/{c}" "({d} + {e}*sqrt({radicand}))/{c}";"#
        );
        let mut session = session();
        if let Err(error) = session.try_run(&script) {
            let is_positive = f64::from(a) + f64::from(b) * f64::from(radicand).sqrt() > 0.0;
            assert!(!is_positive, "{script}: {error}");
            continue;
        }
        let function = stored(&session, "f");
        let far = (0..20).map(|_| BigInt::from(rng.u128(..)));
        for n in (0..200).map(BigInt::from).chain(far) {
            let value = floor(&n * a + d, &n * b + e, radicand, c);
            for other in [&value - 1, value.clone(), &value + 1, BigInt::ZERO] {
                if other >= BigInt::ZERO {
                    let input = encoded(&function.tracks, &[n.clone(), other.clone()], meter);
                    let is_accepted = function.dfa.run(input.unwrap().unwrap()) != 0;
                    assert_eq!(is_accepted, other == value, "{script} at {n}, {other}");
                }
            }
        }
    }
}

#[test]
fn the_sequences_of_one_field_share_a_system() {
    let rayleigh = r#"beatty a "sqrt(3)"; beatty b "sqrt(3)/(sqrt(3)-1)";
        assert "?msd_b An n>0 => ((Em $a(m)=n) ^ (Em $b(m)=n))";"#;
    run(&mut session(), rayleigh);
    run(
        &mut session(),
        r#"beatty w "(1+5^(1/2))/2"; assert "?msd_fib An F[n]=0 <=> Em $w(m)=n+1";"#,
    );
}

#[test]
fn other_numbers_are_refused() {
    for (numbers, reason) in [
        (r#""2^(1/3)""#, "exponent 1/3"),
        (r#""pi""#, "no quadratic number"),
        (r#""sqrt(2)+sqrt(3)""#, "one quadratic field"),
        (r#""sqrt(2)" "sqrt(5)""#, "one quadratic field"),
        (r#""sqrt(1+sqrt(2))""#, "only that of a rational"),
        (r#""sqrt(-2)""#, "not real"),
        (r#""sqrt(6) - sqrt(2)*sqrt(3)""#, "and this is 0"),
        (r#""1-sqrt(2)""#, "must be positive"),
        (r#""1/(sqrt(4)-2)""#, "division by zero"),
        (r#""10^9*sqrt(2)""#, "as many states"),
        (r#""(10^999)^999""#, "bits"),
    ] {
        let message = refusal(&format!("beatty f {numbers};"));
        assert!(message.contains(reason), "{message}");
    }
}
