//! The routes that give a name to a large term or to a partial sum, against the literal evaluator.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::harness::{are_identical, run, session, stored};
use super::routes::{forced, has_won};
use super::tally::Tally;
use crate::logic::Strategy;

pub(super) const NAMED: &str = "with its large terms named";
pub(super) const PARTIAL_SUMS: &str = "in partial sums";
const FUEL: u64 = 200_000_000;

/// Fills each `#` of `shape` with a factor, each `@` with a constant, and each `?` with a comparison.
fn filled(shape: &str, word: &str, rng: &mut Rng) -> String {
    let fill = |character: char| match character {
        '#' => rng.u8(1..=3).to_string(),
        '@' => rng.u8(..5).to_string(),
        '?' => rng
            .choice(["=", "!=", "<", "<=", ">", ">="])
            .unwrap()
            .to_string(),
        'W' => word.to_string(),
        other => other.to_string(),
    };
    shape.chars().map(fill).collect()
}

/// Returns for how many of the formulas the route won.
fn agreeing(route: &'static str, shapes: &[&str], (system, word): (&'static str, &str)) -> usize {
    let mut tallies = ["the literal evaluator", route].map(|name| Tally::new(name, FUEL));
    let [mut literal, mut planned] = [session(), session()];
    run(&mut literal, r#"word N[n] "?msd_neg_2 n%3";"#);
    run(&mut planned, r#"word N[n] "?msd_neg_2 n%3";"#);
    literal.strategy = Strategy::Literal;
    planned.strategy = forced(route, None);
    let mut wins = 0;
    for (seed, shape) in seeds(3 * shapes.len() as u64).zip(shapes.iter().cycle()) {
        let formula = filled(shape, word, &mut Rng::with_seed(seed));
        let command = format!(r#"def p "?{system} {formula}"::"#);
        if tallies[0].attempt(&mut literal, system, &command).is_some()
            && let Some(report) = tallies[1].attempt(&mut planned, system, &command)
        {
            assert!(
                are_identical(&stored(&planned, "p"), &stored(&literal, "p")),
                "{command}"
            );
            wins += usize::from(has_won(route, &report));
        }
    }
    tallies.iter().for_each(Tally::assert_few_were_skipped);
    wins
}

#[test]
fn named_terms_agree_with_the_literal_evaluator() {
    const SHAPES: [&str; 10] = [
        "Et #*t+@?#*a+@ & t<9 & W[t]=W[a]",
        "At #*a+@<=#*t+@ | W[t]!=W[t+a]",
        "Et t<6 & 2*t+@?2*b+3*a+@ & W[t+b]=1",
        "Et t<6 & 2*t+3*a?2*b+@ & W[t]=W[b]",
        "Et t<9 & 2*t+3*b?3*a+@ & W[t]=1",
        "Et t=(#*a+@)/# & W[t]=1",
        "W[(#*a+@)/2]=W[a] <=> (Et t<(3*a)/2 & W[t+a]=W[t+1])",
        "Ea a<b & At t<@ => W[#*a+t]=W[b-2*a]",
        "W[3*a+@]=W[3*a] | ~(Et t<3 & W[t+@-3*a]=1)",
        "Aa a<b => Et 2*t<=3*a+@ & t>a & W[t]!=W[b]",
    ];
    for arena in [("msd_2", "T"), ("lsd_2", "PR"), ("msd_fib", "F")] {
        let wins = agreeing(NAMED, &SHAPES, arena);
        assert!(wins > SHAPES.len(), "{wins} in {arena:?}");
    }
    assert_eq!(agreeing(NAMED, &SHAPES[..1], ("msd_neg_2", "N")), 0);
}

#[test]
fn far_shifts_agree_with_the_literal_evaluator() {
    const SHAPES: [&str; 3] = [
        "Et t<4 & W[a+t+30@]?W[t+30@]",
        "At t<3 => W[(a+t)-27@]!=W[t+60@]",
        "Et t<3 & W[27@-(a+t)]=W[t+28@]",
    ];
    assert!(agreeing(NAMED, &SHAPES, ("msd_fib", "F")) >= 3 * SHAPES.len());
}

#[test]
fn partial_sums_agree_with_the_literal_evaluator() {
    const SHAPES: [&str; 4] = [
        "Ea,b,c n+@=a+#*b+c & W[a]=1 & W[b]=W[c+1] & a<b",
        "Ea,b,c,d n+a+b=c+d+@ & W[a]=1 & W[b]=1 & W[c]!=W[d] & c<6 & d<5 & a<9",
        "Ea,b,c a+b+c<=n+@ & n<=a+b+c & W[a]=1 & W[b]=1 & a>3 & c<3",
        "Ea,b,c a+@?b+c+n & a<9 & b>1 & c>2 & W[a]=W[b] & W[c]=1",
    ];
    for arena in [
        ("msd_2", "T"),
        ("lsd_2", "PR"),
        ("msd_fib", "F"),
        ("msd_neg_2", "N"),
    ] {
        let wins = agreeing(PARTIAL_SUMS, &SHAPES, arena);
        assert!(wins >= 2 * SHAPES.len(), "{wins} in {arena:?}");
    }
}

/// The critical exponent of the Tribonacci word is 3.19148788395311...
#[test]
fn a_ratio_in_the_range_of_a_counter_is_cheap() {
    let mut session = session();
    session.fuel = FUEL;
    for (range, verdict) in [
        ("10**6*t<2191488*p", "FALSE"),
        ("t+1<=(2192*p)/1000", "FALSE"),
        ("1000*(t+p)<3100*p", "TRUE"),
    ] {
        let sentence = format!("?msd_trib Ei,p p>0 & At {range} => TR[i+t]=TR[i+p+t]");
        let output = run(&mut session, &format!(r#"eval "{sentence}";"#));
        assert_eq!(output.lines().next(), Some(verdict), "{range}");
    }
}
