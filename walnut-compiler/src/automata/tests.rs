//! The kernels against plain definitions, on random automata.

use crate::base::meter::Meter;
use std::sync::Arc;

use fastrand::Rng;

use super::stepper::Stepper;
use super::*;
use crate::tests::seeds;

fn random_dfa(rng: &mut Rng, radices: &[u32], states: u32) -> Dfa {
    let mut dfa = Dfa::under_construction(Alphabet::new(radices.to_vec()).unwrap());
    for _ in 0..states {
        for symbol in 0..dfa.alphabet().size() {
            if rng.u8(..5) > 0 {
                dfa.push_edge(symbol, rng.u32(..states));
            }
        }
        dfa.end_state(u32::from(rng.u8(..3) == 0)).unwrap();
    }
    dfa
}

fn words(symbols: u32, longest: u32) -> impl Iterator<Item = Vec<Symbol>> {
    (0..=longest).flat_map(move |length| {
        (0..symbols.pow(length)).map(move |index| {
            (0..length)
                .rev()
                .map(|place| index / symbols.pow(place) % symbols)
                .collect()
        })
    })
}

#[test]
fn all_methods_determinize_alike() {
    let meter = Meter::default();
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        // A long cycle beside it makes the sets sparse, and a wide track makes classes of symbols.
        let (radix, period) = [(2, 1), (2, 150), (40, 1)][seed as usize % 3];
        let cycle = explore(Alphabet::no_tracks(), 0, &meter, |&state, row| {
            row.push((0, (state + 1) % period));
            Ok(u32::from(state != 7))
        });
        let dfa = Product::new(
            &random_dfa(&mut rng, &[radix, 2], 5),
            &cycle.unwrap(),
            &[],
            &meter,
        )
        .unwrap()
        .boolean(Truth::AND)
        .unwrap();
        let nfa = Nfa::project(&dfa, &[0], &meter).unwrap();
        let expected = determinize(nfa.clone(), &meter).unwrap();
        for word in words(radix, if radix == 2 { 5 } else { 1 }) {
            let accepts = (0..1 << word.len()).any(|hidden| {
                dfa.run(
                    word.iter()
                        .enumerate()
                        .map(|(place, digit)| 2 * digit + (hidden >> place & 1)),
                ) != 0
            });
            assert_eq!(expected.run(word) != 0, accepts);
        }
        for method in [MethodName::DoubleReversal, MethodName::Inclusion] {
            // Little fuel at a time, so that each is suspended and resumed.
            let mut determinizer = Determinizer::new(nfa.clone(), None, &meter).unwrap();
            let found = (4..).find_map(|round| {
                meter
                    .attempt(1 << round, || determinizer.only(method, &meter))
                    .unwrap()
            });
            assert!(
                found.as_ref() == Some(&expected),
                "{method:?} on seed {seed}"
            );
        }
    }
}

/// Every automaton that differs from `right` in one label or one transition, and in its language.
fn wrong_guesses(right: &Dfa) -> Vec<Dfa> {
    let mut guesses = Vec::new();
    for state in 0..right.states() {
        guesses.push(right.clone());
        guesses.last_mut().unwrap().labels[state] ^= 1;
    }
    for (edge, target) in (0..right.transitions())
        .flat_map(|edge| (0..right.states() as u32).map(move |target| (edge, target)))
    {
        guesses.push(right.clone());
        guesses.last_mut().unwrap().edges[edge].target = target;
    }
    guesses
        .into_iter()
        .map(|guess| guess.minimized(&Meter::default()).unwrap())
        .filter(|guess| guess != right)
        .collect()
}

#[test]
fn each_proof_accepts_the_right_guess_and_rejects_every_wrong_one() {
    use crate::numeration::{System, SystemName};
    let meter = Meter::default();
    let mut rejected = 0;
    for (seed, name) in seeds(8).zip(["msd_2", "lsd_2"].into_iter().cycle()) {
        let system = System::built_in(&SystemName::parse(name), &meter)
            .unwrap()
            .unwrap();
        let step = random_dfa(&mut Rng::with_seed(seed), &[2, 2], 3)
            .minimized(&meter)
            .unwrap();
        let below = Product::new(
            &step,
            &system.less(&meter).unwrap(),
            &[Some(0), None],
            &meter,
        )
        .unwrap()
        .boolean(Truth::AND)
        .unwrap();
        let nfa = Nfa::project(&below, &[2, 1], &meter).unwrap();
        let right = determinize(nfa.clone(), &meter).unwrap();
        let plain = Stepper::new(&nfa, None, &meter).unwrap();
        let implied = simulation::simulated(
            &nfa,
            &Stepper::new(&nfa.reversed(&meter).unwrap(), None, &meter).unwrap(),
            &meter,
        )
        .unwrap();
        let steppers = [plain, Stepper::new(&nfa, Some(&implied), &meter).unwrap()];
        let induction = Induction {
            step: Arc::new(step),
            track: 0,
            successor: system.successor(&meter).unwrap(),
            valid: None,
            is_promising: true,
        };
        assert!(induction.prove(right.clone(), &meter).unwrap().is_ok());
        assert!(steppers.iter().all(|stepper| {
            inclusion::counterexamples(&right, &nfa, stepper, &meter)
                .unwrap()
                .is_empty()
        }));
        for guess in wrong_guesses(&right).into_iter().take(300) {
            let differs = |word: &Vec<Symbol>| {
                guess.run(word.iter().copied()) != right.run(word.iter().copied())
            };
            assert!(
                induction
                    .prove(guess.clone(), &meter)
                    .unwrap()
                    .unwrap_err()
                    .iter()
                    .all(|suspects| suspects.iter().any(differs))
            );
            for stepper in &steppers {
                let words = inclusion::counterexamples(&guess, &nfa, stepper, &meter).unwrap();
                assert!(!words.is_empty() && words.iter().all(differs));
            }
            rejected += 1;
        }
    }
    assert!(rejected > 100);
}

#[test]
fn unpadded_words_are_listed_in_order_and_counted() {
    let meter = Meter::default();
    for (seed, end) in seeds(200).zip([End::Front, End::Back].into_iter().cycle()) {
        let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 4)
            .minimized(&meter)
            .unwrap();
        let oriented = words(2, 10)
            .filter(|word| word.first() != Some(&0))
            .map(|word| {
                if end == End::Front {
                    word
                } else {
                    word.into_iter().rev().collect()
                }
            });
        let expected: Vec<Vec<Symbol>> = oriented
            .filter(|word| dfa.run(word.iter().copied()) != 0)
            .collect();
        let unpadded = Unpadded::new(&dfa, Some((0, end)), &meter).unwrap();
        assert_eq!(unpadded.first(expected.len(), end).unwrap(), expected);
        match unpadded.size().unwrap() {
            Size::Finite(count) => {
                assert!(
                    count == expected.len().into() && expected.iter().all(|word| word.len() <= 5)
                )
            }
            Size::Infinite {
                prefix,
                cycle,
                suffix,
            } => assert!(
                !cycle.is_empty()
                    && (0..3).all(|times| dfa
                        .run([prefix.clone(), cycle.repeat(times), suffix.clone()].concat())
                        != 0)
            ),
        }
    }
}
