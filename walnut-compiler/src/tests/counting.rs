//! Expressions and comparisons of counts against integers, and each fast path against the exact one.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::automata::Symbol;
use walnut_automata::meter::Meter;
use walnut_automata::testing::seeds;

use super::generator::{Counted, counted_definitions};
use super::harness::{Home, check, run, session_after, stored, transcript};
use super::tally::Tally;
use crate::Session;
use crate::algorithms::counts::{self, words};
use crate::base::diagnostic::Span;
use crate::formats::Matrices;
use crate::syntax::Name;

const FUEL: u64 = 300_000_000;
const TERMS: i64 = 40;

/// Each with a session that has the definitions, and with its weights.
fn systems() -> impl Iterator<Item = (&'static str, Session, Vec<i64>)> {
    let powers = |base: i64| Vec::from_iter((0..20).map(|exponent| base.pow(exponent)));
    let fibonacci = std::iter::successors(Some([1, 2]), |&[one, next]| Some([next, one + next]));
    let fibonacci = fibonacci.map(|pair| pair[0]).take(30).collect();
    let systems = [
        ("msd_2", powers(2)),
        ("lsd_3", powers(3)),
        ("msd_fib", fibonacci),
    ];
    systems
        .into_iter()
        .map(|(name, weights)| (name, session_after(&counted_definitions(name)), weights))
}

fn count(session: &Session, name: &str) -> Arc<Matrices> {
    let name = Name {
        text: name.to_string(),
        span: Span::default(),
    };
    session.library.count(&name, &Meter::default()).unwrap()
}

#[test]
fn expressions_have_the_values_that_integers_give() {
    let mut tally = Tally::new("an expression", FUEL);
    for (system, mut session, weights) in systems() {
        for seed in seeds(24) {
            let expression = Counted::random(&mut Rng::with_seed(seed), 1, 2);
            let command = format!(r#"count c[n] "?{system} {expression}";"#);
            if tally.attempt(&mut session, system, &command).is_none() {
                continue;
            }
            let found = session.saved_count("c").unwrap();
            for n in (0..TERMS).chain([233, 1000]) {
                let expected = expression.value(&[n], &weights);
                assert_eq!(
                    found.value(&[n.into()]).unwrap(),
                    expected.into(),
                    "{command} at {n}"
                );
            }
        }
    }
    tally.assert_few_were_skipped();
}

#[test]
fn a_comparison_is_refuted_at_its_least_counterexample_and_never_proved_against_one() {
    const TRIED: i64 = 300;
    let mut outcomes = [0; 3];
    for (system, mut session, weights) in systems() {
        session.fuel = FUEL / 2;
        for seed in seeds(20) {
            let rng = &mut Rng::with_seed(seed);
            let [left, right] = [1, 0].map(|depth| Counted::random(rng, 1, depth));
            let (least, margin) = (rng.i64(0..9), rng.i64(0..12));
            let comparison = *rng.choice(&["<=", "<", "!=", ">="]).unwrap();
            let sentence = format!(
                "?{system} An n>={least} => {left}+0*below[n] {comparison} {right}+{margin}"
            );
            let report = session.run(&format!(r#"eval "{sentence}";"#)).remove(0);
            let fails = |&n: &i64| {
                let excess = left.value(&[n], &weights) - right.value(&[n], &weights) - margin;
                !match comparison {
                    "<=" => excess <= 0,
                    "<" => excess < 0,
                    "!=" => excess != 0,
                    _ => excess >= 0,
                }
            };
            let first = (least..TRIED).find(fails);
            match (report.verdict(), first) {
                (Some(true), first) => assert_eq!(first, None, "{sentence}"),
                (_, Some(n)) => assert_eq!(
                    report.output(),
                    format!("FALSE\ncounterexample: n = {n}\n"),
                    "{sentence}"
                ),
                (_, None) => {}
            }
            outcomes[report.verdict().map_or(2, usize::from)] += 1;
        }
    }
    assert!(
        outcomes[0] > 20 && outcomes[1] > 8 && outcomes[2] < 8,
        "{outcomes:?}"
    );
}

/// A sum of counts that is not reduced, and that has few values.
fn with_redundancy(session: &mut Session, system: &str, seed: u64) -> Matrices {
    let expression = Counted::random(&mut Rng::with_seed(seed), 1, 1);
    let script = format!(
        r#"count c[n] "?{system} {expression}"; count d[n] "?{system} c[n] + W[2*n+{seed}%5]";"#
    );
    run(session, &script);
    counts::plus(
        Matrices::clone(&count(session, "d")),
        &(-1).into(),
        &count(session, "c"),
    )
}

#[test]
fn primes_and_fingerprints_agree_with_exact_elimination() {
    let meter = &Meter::default();
    for (system, mut session, _) in systems() {
        for seed in seeds(12) {
            let sum = with_redundancy(&mut session, system, seed);
            let exact = counts::minimized_by_lattice(&sum, meter).unwrap();
            let modular = counts::minimized_by_primes(&sum, meter).unwrap();
            assert_eq!(modular.rank(), exact.rank(), "{system}, seed {seed}");
            let both = counts::plus(modular, &(-1).into(), &exact);
            assert_eq!(
                counts::minimized_by_lattice(&both, meter).unwrap().rank(),
                0
            );

            let word = words::of_least_rank(&exact, meter).unwrap().unwrap();
            let by_fingerprints = counts::word_by_fingerprints(&sum, 1000, meter)
                .unwrap()
                .unwrap();
            assert_eq!(
                by_fingerprints.minimized(meter).unwrap(),
                *word.dfa,
                "{system}, seed {seed}"
            );
        }
    }
}

#[test]
fn no_cone_is_found_once_a_change_makes_a_value_negative() {
    let meter = &Meter::default();
    let session = session_after(r#"count c[n] "2*digitsum(n) - digitsum(3*n)";"#);
    let count = count(&session, "c");
    assert!(counts::is_never_negative(&count, FUEL, meter).unwrap());
    let mut refuted = 0;
    for (matrix, rows) in count.matrices.iter().enumerate() {
        for (row, place) in
            (0..rows.len()).flat_map(|row| (0..rows[row].len()).map(move |place| (row, place)))
        {
            for change in [-1, 1] {
                let mut changed = Matrices::clone(&count);
                changed.matrices[matrix][row][place].1 += change;
                let is_negative = |bits: u32| {
                    let input = (0..bits.ilog2()).map(|bit| Symbol::new(bits >> bit & 1));
                    counts::value(&changed, &Vec::from_iter(input), meter).unwrap() < BigInt::ZERO
                };
                if (1..1 << 9).any(is_negative) {
                    assert!(!counts::is_never_negative(&changed, FUEL / 100, meter).unwrap());
                    refuted += 1;
                }
            }
        }
    }
    assert!(refuted > 10, "{refuted}");
}

#[test]
fn each_way_to_decide_a_comparison_has_its_case() {
    let mut session = session_after(
        r#"count c n "Aj j<i => Et t<n & T[i+t]!=T[j+t]";
           count pairs n "x+y=n & x<y & T[x]=1 & T[y]=1";"#,
    );
    for (sentence, expected) in [
        ("An abs(c[n+1]-c[n]) <= 4", "TRUE"),
        ("An pairs[n] = 1 => n < 19", "FALSE\ncounterexample: n = 19"),
        (
            "An digitsum(n) < 40",
            "FALSE\ncounterexample: n = 1099511627775",
        ),
        ("An n>0 => 3*c[n] <= 10*n", "TRUE"),
        ("An T[c[n]] = T[2*c[n]]", "TRUE"),
        // A negative index makes the comparison false.
        ("An c[n-1] < c[n]", "FALSE\ncounterexample: n = 0"),
        ("An n>0 => sum{i: i<n: 2*i+1} = n*n", "TRUE"),
        ("Am,n digitsum(m+n) <= digitsum(m) + digitsum(n)", "TRUE"),
        (
            "En,m m<n & 5*digitsum(n) < digitsum(m)*digitsum(m) & digitsum(m) < n",
            "TRUE\nwitness: n = 8, m = 7",
        ),
        // Newman's theorem on the multiples of 3.
        ("An n>0 => sum{i: i<n: 1-2*T[3*i]} > 0", "TRUE"),
    ] {
        assert_eq!(
            run(&mut session, &format!(r#"eval "{sentence}";"#)).trim_end(),
            expected,
            "{sentence}"
        );
    }
}

#[test]
fn numbers_and_mistakes_are_reported() {
    check(
        r#"count odious "i<10 & T[i]=1";
           eval "sum{i, j: i<j & j<9: i*j}";
           eval n=0..3 "n*(n+1)/2 + digitsum(n)";
           count half[n] "digitsum(n+3)/2";
           count whole[n] "digitsum(n)/0";
           eval "sum{i: i>0: i}";
           eval "sum{i: i<3}";"#,
        &[
            "odious = 5",
            "546",
            "n: 0 1 2 3",
            "   0 2 4 8",
            "error: this division is not exact at n = 1",
            "hint: to round down, subtract the remainder: `(c[n] - c[n]%2) / 2`",
            "error: division by zero",
            "error: this count is infinite",
            "hint: bound i, or count only first occurrences",
            "error: expected `:` and a term, found `}`",
            "hint: write `sum{i: i<n: T[i]}`, with the variables, their range and a term",
        ],
    );
}

#[test]
fn a_question_that_no_way_settles_is_undecided() {
    let output = transcript(
        &mut super::harness::session(),
        r#"eval "An Em digitsum(m) > n";"#,
    );
    assert_eq!(
        output.lines().next().unwrap(),
        "error: `digitsum(m) > n` is undecided"
    );
}

#[test]
fn a_guess_finds_the_function_or_says_why_there_is_none() {
    let mut session = session_after(
        r#"count a n "?msd_pisot4 k<n & PI[k]=0"; count b n "?msd_pisot4 k<n & PI[k]=2";
           count length[n] "n+2*a[n]+b[n]"; guess $f length;
           count digits[n] "?msd_fib sum{i: i<n: digitsum(i)}";
           count square[n] "?msd_fib n*n";"#,
    );
    assert_eq!(stored(&session, "f").dfa.states(), 159);
    for (name, reason) in [
        ("digits", "its values have a term with a factor log n"),
        ("square", "it grows faster than n"),
    ] {
        let output = transcript(&mut session, &format!("guess $g {name};"));
        let expected = format!(
            "error: {name} has no automaton with values in msd_fib: along n = 1(0)* {reason}"
        );
        assert_eq!(output.lines().next().unwrap(), expected);
    }
}

#[test]
fn a_count_of_high_rank_is_stored_sparsely_and_read_back() {
    let home = Home::empty();
    let mut session = home.session();
    run(&mut session, r#"count c n "i<n & i%67=5 & T[i]=1";"#);
    let text = count(&session, "c").to_text();
    assert!(text.starts_with("count 2\n"), "{text}");
    drop(session);
    assert_eq!(count(&home.session(), "c").to_text(), text);

    for row in ["2 0:1", "1 3:1", "2 1:1 0:1", "1 0=1"] {
        let text = format!("count 2\nmsd_2\nn\nrank 3\n{row}\n");
        let home = Home::empty().with_file("Count Library/c.txt", &text);
        let output = transcript(&mut home.reading_session(), "values c 3;");
        assert!(
            output.contains("with increasing columns below 3"),
            "{output}"
        );
    }
}

#[test]
fn a_copy_of_a_count_can_still_be_capped() {
    let mut session = session_after(
        r#"count pairs n "x+y=n & x<y & T[x]=1 & T[y]=1"; count copy[n] "pairs[n]";
           count even[n] "pairs[2*n]"; def once "pairs[n]=1"; def a "copy[n]=1"; def b "even[n]=1";"#,
    );
    let agree = r#"eval "An ($a(n) <=> $once(n)) & ($b(n) <=> $once(2*n))";"#;
    assert_eq!(run(&mut session, agree).trim_end(), "TRUE");
}

#[test]
fn a_product_is_over_the_integers_however_it_is_written() {
    let mut session = Session::default();
    for (term, value) in [
        ("sum{i: i<5: (i-2)*T[i]}", "1"),
        ("sum{i: i<5: T[i]*(i-2)*(i-2)}", "5"),
        ("sum{i: i<5: (1-2*T[i])*i*i}", "-12"),
        ("sum{i: i<5: (1-2*(i%2))*(1-2*T[i])}", "-1"),
        ("sum{i: i<5: (i*i)%3}", "3"),
        ("sum{i: 0=1: i}", "0"),
        ("sum{i: i<10**20: 2*i+1}", &format!("1{}", "0".repeat(40))),
    ] {
        assert_eq!(
            run(&mut session, &format!(r#"eval "{term}";"#)).trim_end(),
            value,
            "{term}"
        );
    }
}
