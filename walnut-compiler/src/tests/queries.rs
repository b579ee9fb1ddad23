//! The runtime's answers against arithmetic and against the engine, out to the ends of each integer type.

use num_bigint::BigInt;

use super::generator::{Generator, Reach, SETTINGS};
use super::{run, seeds, session, stored};
use crate::numeration::{Automaton, Direction};

/// What the engine's automaton says, on digits from the engine's own encoder.
fn label(automaton: &Automaton, values: &[BigInt]) -> u32 {
    let systems = automaton.tracks.iter().map(|track| track.system().unwrap());
    let digits: Vec<Vec<u32>> = systems
        .zip(values)
        .map(|(system, value)| system.encode(value, &Default::default()).unwrap().unwrap())
        .collect();
    let places = 0..digits.iter().map(Vec::len).max().unwrap();
    let mut word: Vec<_> = places
        .map(|place| {
            automaton.dfa.alphabet().symbol(
                digits
                    .iter()
                    .map(|digits| digits.iter().rev().nth(place).copied().unwrap_or(0)),
            )
        })
        .collect();
    if automaton.tracks[0].direction() == Some(Direction::Msd) {
        word.reverse();
    }
    automaton.dfa.run(word)
}

fn samples(rng: &mut fastrand::Rng) -> Vec<u64> {
    (0..130)
        .map(|index| rng.u64(..) >> (index % 2 * rng.u32(..64)))
        .chain([0, 1, u64::MAX - 1, u64::MAX])
        .collect()
}

fn systems() -> impl Iterator<Item = (&'static str, &'static str)> {
    let more = [
        "msd_4",
        "lsd_8",
        "msd_10",
        "lsd_10",
        "msd_300",
        "lsd_trib",
        "msd_neg_10",
    ]
    .map(|system| (system, ""));
    SETTINGS
        .iter()
        .map(|setting| (setting.system, setting.setup))
        .chain(more)
        .chain([("msd_own", SETTINGS[SETTINGS.len() - 1].setup)])
}

#[test]
fn remainders_are_right_in_every_system() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (system, setup) in systems() {
        let mut session = session();
        run(&mut session, setup);
        let automaton = session
            .automaton(&format!("?{system} Ek n=3*k+1 & (k>=0 | k<0)"))
            .unwrap();
        let set = automaton.predicate::<1>().unwrap();
        let is_signed = system.contains("neg");
        assert_eq!(
            set.iter().take(300).collect::<Vec<_>>(),
            (0..300).map(|k| [3 * k + 1]).collect::<Vec<_>>(),
            "{system}"
        );
        for n in samples(&mut rng) {
            assert_eq!(set.contains([n]), n % 3 == 1, "{n} in {system}");
            assert_eq!(
                set.next_from(n),
                (n..=u64::MAX).find(|n| n % 3 == 1),
                "{n} in {system}"
            );
            assert_eq!(
                set.count_below(n),
                n / 3 + u64::from(n % 3 == 2),
                "{n} in {system}"
            );
            assert_eq!(
                set.nth(n),
                n.checked_mul(3).and_then(|n| n.checked_add(1)),
                "{n} in {system}"
            );
            let wide = u128::from(n) << 64 | u128::from(if n % 2 == 0 { n } else { u64::MAX });
            assert_eq!(
                set.contains_u128([wide]),
                wide % 3 == 1,
                "{wide} in {system}"
            );
            assert_eq!(
                set.contains_i128([wide as i128]),
                (wide as i128).rem_euclid(3) == 1 && (is_signed || wide as i128 >= 0),
                "{wide} in {system}"
            );
        }
        for length in [1, 2, 19, 40, 90] {
            let big: BigInt =
                BigInt::from(7).pow(length) * if is_signed && length % 2 == 0 { -1 } else { 1 };
            for value in (0..3).map(|offset: i32| -> BigInt { &big + offset }) {
                let expected = (&value % 3 + 3) % 3 == BigInt::from(1);
                assert_eq!(
                    set.contains_decimal([&value.to_string()]),
                    Some(expected),
                    "{value} in {system}"
                );
                assert_eq!(
                    set.contains_limbs([&value.magnitude().to_u64_digits()]),
                    value.magnitude() % 3u8 == 1u8.into()
                );
            }
        }
        assert_eq!(
            session
                .automaton(&format!("?{system} n=n"))
                .unwrap()
                .predicate()
                .unwrap()
                .nth(u64::MAX),
            Some(u64::MAX)
        );
    }
}

#[test]
fn iteration_ends_at_the_largest_u64() {
    for system in ["msd_2", "lsd_10", "msd_fib", "msd_neg_2"] {
        let mut session = session();
        let near = session
            .automaton(&format!("?{system} x>=18446744073709551614 & y=x+1"))
            .unwrap();
        assert_eq!(
            near.predicate().unwrap().iter().collect::<Vec<_>>(),
            [[u64::MAX - 1, u64::MAX]],
            "{system}"
        );
        let beyond = session
            .automaton(&format!("?{system} x>18446744073709551620 & y<x"))
            .unwrap();
        assert_eq!(
            beyond.predicate::<2>().unwrap().iter().next(),
            None,
            "{system}"
        );
    }
}

#[test]
fn an_lsd_set_whose_reversal_explodes_is_still_counted() {
    let mut session = session();
    run(&mut session, r#"reg bit40 lsd_2 ".{40}1.*";"#);
    let automaton = session.automaton("?lsd_2 $bit40(n)").unwrap();
    let set = automaton.predicate().unwrap();
    assert_eq!(
        (set.nth(5), set.count_below(1 << 50)),
        (Some((1 << 40) + 5), 1 << 49)
    );
}

#[test]
fn tables_agree_with_the_engine() {
    for (setting, seed) in SETTINGS
        .iter()
        .flat_map(|setting| seeds(3).map(move |seed| (setting, seed)))
    {
        let home = setting.home();
        let mut session = home.session();
        let mut rng = fastrand::Rng::with_seed(seed);
        let formula = Generator::new(seed, setting, Reach::Decidable).formula(2, seed as u32 % 2);
        session.fuel = 30_000_000;
        if session.run(&format!(
            "def p(a, b) \"?{} a=a & b=b & {}\";",
            setting.system, formula.text
        ))[0]
            .failed()
        {
            continue;
        }
        session.fuel = u64::MAX;
        let engine = stored(&session, "p");
        let automaton = session
            .automaton(&format!("?{} $p(a,b)", setting.system))
            .unwrap();
        let tables = automaton.predicate::<2>().unwrap();
        let pairs: Vec<[u64; 2]> = samples(&mut rng)
            .into_iter()
            .map(|a| {
                [
                    a,
                    if rng.bool() {
                        rng.u64(..)
                    } else {
                        a.wrapping_add(rng.u64(..3))
                    },
                ]
            })
            .collect();
        let expected: Vec<bool> = pairs
            .iter()
            .map(|pair| label(&engine, &pair.map(BigInt::from)) != 0)
            .collect();
        let mut batch = vec![false; pairs.len()];
        tables.contains_batch(&pairs, &mut batch);
        assert!(
            batch == expected && pairs.iter().map(|&pair| tables.contains(pair)).eq(expected),
            "{} in {}",
            formula.text,
            setting.system
        );
        let listed: Vec<[u64; 2]> = tables.iter().take(40).collect();
        assert!(
            listed.iter().all(|&pair| tables.contains(pair))
                && listed
                    .iter()
                    .collect::<std::collections::BTreeSet<_>>()
                    .len()
                    == listed.len()
        );
    }
}

#[test]
fn vector_batches_agree_with_single_queries() {
    fn compare<const N: usize>(text: &str) {
        let automaton = session().automaton(text).unwrap();
        let mut rng = fastrand::Rng::with_seed(2);
        let tables = automaton.predicate::<N>().unwrap();
        let inputs = (0..333)
            .map(|_| [(); N].map(|()| rng.u64(..)))
            .collect::<Vec<_>>();
        let mut results = vec![false; inputs.len()];
        tables.contains_batch(&inputs, &mut results);
        assert!(
            inputs
                .iter()
                .map(|&input| tables.contains(input))
                .eq(results.iter().copied())
                && results.contains(&true),
            "{text}"
        );
    }
    for system in ["msd_2", "lsd_2"] {
        [3, 7, 13, 29]
            .iter()
            .for_each(|modulus| compare::<1>(&format!("?{system} Ek n={modulus}*k+1")));
        compare::<2>(&format!("?{system} Ek a+2*b=5*k+1"));
        compare::<3>(&format!("?{system} Ek a+2*b+3*c=5*k+2"));
    }
}

#[test]
fn a_filled_slice_has_the_letters() {
    let mut session = session();
    run(
        &mut session,
        "reverse LF F; rsplit N[+] RS; morphism m \"0->001 1->01\"; numeration own m; morphism h \"0->01 1->0\"; promote PART h;",
    );
    for name in ["T", "PR", "LE", "F", "LF", "NA", "N", "own"] {
        let automaton = session.word(name).unwrap();
        let word = automaton.word::<1>().unwrap();
        let mut letters = vec![-1; 1500];
        for (start, count) in [(0, 1500), (12_345_678_901, 1500), (u64::MAX - 99, 100)] {
            assert_eq!(word.fill(start, &mut letters), count);
            assert!(
                (0..count).all(|offset| letters[offset] == word.at([start + offset as u64])),
                "{name} from {start}"
            );
        }
    }
    assert_eq!(
        session
            .word("PART")
            .unwrap()
            .word()
            .unwrap()
            .fill(0, &mut [0; 9]),
        3
    );
}
