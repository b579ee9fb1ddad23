//! Bounds on seeded random automata, against the values of their tuples.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use walnut_automata::automata::{Dfa, StateId, Symbol};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, Direction, System, Track, alphabet_of, mirrored};
use walnut_automata::testing::seeds;

use crate::algorithms::limits::*;
use crate::algorithms::listing::{Value, decoded, next_accepted};
use crate::algorithms::reals::Number;
use crate::tests::harness::{session_after, stored_system};

/// The first ones have only natural numbers.
const FAMILIES: [&str; 10] = [
    "2", "3", "fib", "trib", "pell", "a", "b", "d", "neg_2", "neg_fib",
];
const DEFINITIONS: &str =
    r#"ost a [] [1 2]; ost b [2 1] [3]; morphism m "0->1 1->101010"; numeration d m;"#;
const TUPLES: usize = 300;
const LONG: usize = 240;
const TOLERANCE: f64 = 1e-4;

/// One set of tuples, which `msd` reads from the most significant digit on, whatever the direction of the `predicate`.
struct Case {
    msd: Automaton,
    predicate: Automaton,
    scale: Scale,
}

impl Case {
    fn new([msd, lsd]: &[Arc<System>; 2], tracks: usize, rng: &mut Rng) -> Case {
        let meter = &Meter::default();
        let [msd_tracks, lsd_tracks] =
            [msd, lsd].map(|system| vec![Track::Number(system.clone()); tracks]);
        let (states, alphabet) = (rng.usize(1..7), alphabet_of(&msd_tracks).unwrap());
        let edges_per_state = rng.u32(2..4);
        let mut dfa = Dfa::under_construction(alphabet.clone());
        for state in 0..states {
            for symbol in alphabet.symbols() {
                if (state, symbol) == (0, Symbol::FIRST) {
                    dfa.push_edge(symbol, StateId::START);
                } else if symbol == Symbol::FIRST && rng.bool()
                    || rng.u32(..=alphabet.size()) < edges_per_state
                {
                    let lowest = if rng.bool() { state } else { 0 };
                    dfa.push_edge(symbol, StateId::from_index(rng.usize(lowest..states)));
                }
            }
            dfa.end_state(rng.bool().into()).unwrap();
        }
        let dfa = Automaton::cut_to_valid(&msd_tracks, dfa, meter)
            .unwrap()
            .minimized(meter)
            .unwrap();
        let predicate = match rng.bool() {
            true => Automaton::predicate(msd_tracks.clone(), dfa.clone()),
            false => Automaton::predicate(lsd_tracks, mirrored(dfa.clone(), meter).unwrap()),
        };
        let scale = Scale::of(predicate.tracks[0].system().unwrap(), meter).unwrap();
        Case {
            msd: Automaton::predicate(msd_tracks, dfa),
            predicate,
            scale,
        }
    }

    /// The numbers of a string that must be accepted, as the system decodes them.
    fn numbers(&self, string: &[Symbol]) -> Vec<BigInt> {
        assert_ne!(
            self.msd.dfa.run(string.iter().copied()),
            0,
            "{string:?} is not accepted"
        );
        let number = |value| match value {
            Value::Number(number) => number,
            Value::Digits(_) => unreachable!(),
        };
        decoded(&self.msd.tracks, string, &Meter::default())
            .unwrap()
            .into_iter()
            .map(number)
            .collect()
    }

    fn first_strings(&self) -> Vec<Vec<Symbol>> {
        next_accepted(&self.msd, None, TUPLES, &Meter::default()).unwrap()
    }

    /// Random accepted strings with many significant digits.
    fn long_strings(&self, rng: &mut Rng) -> Vec<Vec<Symbol>> {
        let walk = |_| {
            let (mut state, mut string) = (StateId::START, Vec::new());
            while string.len() < LONG || self.msd.dfa.label(state) == 0 {
                let edge = rng.choice(self.msd.dfa.row(state))?;
                string.push(edge.symbol);
                state = edge.target;
            }
            string[..10]
                .iter()
                .any(|&symbol| symbol != Symbol::FIRST)
                .then_some(string)
        };
        (0..12).filter_map(walk).collect()
    }

    fn number(&self, rng: &mut Rng) -> Number {
        let field = &self.scale.field;
        &field.integer(rng.i32(-3..4)) + &field.generator().times(&rng.i32(-1..2).into())
    }

    /// Half of them have leading terms that cancel on some cycle, so that the conjugates decide.
    fn form(&self, rng: &mut Rng) -> Form {
        let mut form = Form {
            factors: vec![self.number(rng), self.number(rng)],
            constant: self.number(rng),
        };
        let (meter, field) = (&Meter::default(), &self.scale.field);
        if rng.bool() && !self.predicate.tracks[0].system().unwrap().has_negatives() {
            let linear = |factors: [i32; 2], constant| Form {
                factors: factors.map(|factor| field.integer(factor)).into(),
                constant: field.integer(constant),
            };
            let (numerator, denominator) = (
                &linear([if rng.bool() { 1 } else { -1 }, 0], 0),
                &linear([0, 1], 1),
            );
            let graph = &Graph::new(&self.predicate, &[0, 1], &self.scale, meter).unwrap();
            let (_, limit) = Quotient {
                graph,
                numerator,
                denominator,
                least_denominator: &field.integer(1),
            }
            .upper_bounds()
            .unwrap();
            if let Some(Bound {
                extent: Extent::Exactly(ratio),
                ..
            }) = limit
            {
                form = numerator.plus(&denominator.times(&-&ratio));
            }
        }
        form
    }

    /// Checks the `supremum` and the upper `limit` of `value`, which is taken where the `size` grows.
    fn check(
        &self,
        value: &dyn Fn(&[BigInt]) -> Number,
        size: &dyn Fn(&[BigInt]) -> f64,
        supremum: &Bound,
        limit: Option<&Bound>,
        rng: &mut Rng,
    ) {
        let is_attained = matches!(supremum.witness, Witness::Attained(_));
        let long = self.long_strings(rng);
        for numbers in self
            .first_strings()
            .iter()
            .chain(&long)
            .map(|string| self.numbers(string))
        {
            match &supremum.extent {
                Extent::Exactly(most) if !is_attained => {
                    assert!(value(&numbers) < *most, "{numbers:?} reaches {most:?}")
                }
                Extent::Exactly(most) | Extent::Between(_, most) => {
                    assert!(value(&numbers) <= *most, "{numbers:?} passes {most:?}")
                }
                extent => assert_eq!(*extent, Extent::Infinity),
            }
            match limit.map(|limit| &limit.extent) {
                _ if size(&numbers) < 1e30 => {}
                Some(Extent::Exactly(most) | Extent::Between(_, most)) => {
                    assert!(value(&numbers).roughly() < most.roughly() + TOLERANCE)
                }
                Some(Extent::MinusInfinity) => assert!(value(&numbers).roughly() < -1e9),
                extent => assert_eq!(extent, Some(&Extent::Infinity)),
            }
        }
        for (bound, is_limit) in [(Some(supremum), false), (limit, true)] {
            let Some(Bound { extent, witness }) = bound else {
                continue;
            };
            let numbers = match witness {
                Witness::Attained(string) => self.numbers(string),
                Witness::Approached(family) => {
                    (0..3).for_each(|k| drop(self.numbers(&family.string(k))));
                    self.numbers(&family.string(LONG.div_ceil(family.repeated.len())))
                }
                Witness::Unnamed => {
                    assert!(is_limit && *extent == Extent::Infinity);
                    continue;
                }
            };
            assert!(!is_limit || size(&numbers) > 1e20);
            let reached = value(&numbers);
            match extent {
                Extent::Exactly(most) if matches!(witness, Witness::Attained(_)) => {
                    assert_eq!(reached, *most)
                }
                Extent::Exactly(most) | Extent::Between(most, _) => assert!(
                    (&reached - most).roughly().abs() < TOLERANCE,
                    "{reached:?} {most:?}"
                ),
                Extent::Infinity => assert!(reached.roughly() > 1e9),
                Extent::MinusInfinity => assert!(reached.roughly() < -1e9),
            }
        }
    }
}

/// Gives `test` a case for each seed whose automaton accepts something, in the first so many families.
fn each_case(count: u64, families: usize, tracks: usize, mut test: impl FnMut(&Case, &mut Rng)) {
    let session = session_after(DEFINITIONS);
    for seed in seeds(count) {
        let family = FAMILIES[seed as usize % families];
        let systems = [Direction::Msd, Direction::Lsd].map(|direction| {
            stored_system(
                &session,
                &walnut_automata::numeration::SystemName::new(direction, family).to_string(),
            )
        });
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(&systems, tracks, rng);
        if !case.msd.dfa.is_empty() {
            println!("seed {seed}, in {}", case.predicate.tracks[0]);
            test(&case, rng);
        }
    }
}

/// Which kind of bound it is, for a check that all have occurred.
fn kind(bound: &Bound) -> usize {
    match (&bound.extent, &bound.witness) {
        (Extent::Exactly(_), Witness::Attained(_)) => 0,
        (Extent::Exactly(_), _) => 1,
        (Extent::Between(..), _) => 2,
        _ => 3,
    }
}

#[test]
fn no_tuple_passes_the_bound_of_a_linear_form_and_its_witness_reaches_it() {
    let mut kinds = [0; 4];
    each_case(1000, FAMILIES.len(), 2, |case, rng| {
        let (meter, form) = (&Meter::default(), case.form(rng));
        let graph = Graph::new(&case.predicate, &[0, 1], &case.scale, meter).unwrap();
        let linear = Linear::new(&graph, &form).unwrap();
        let (supremum, limit) = (linear.supremum().unwrap(), linear.upper_limit().unwrap());
        let size = |numbers: &[BigInt]| {
            numbers
                .iter()
                .map(|number| number.to_f64().unwrap().abs())
                .sum()
        };
        case.check(
            &|numbers| form.at(numbers),
            &size,
            &supremum,
            limit.as_ref(),
            rng,
        );
        kinds[kind(&supremum)] += 1;
    });
    assert!(kinds.iter().all(|&count| count > 0), "{kinds:?}");
}

#[test]
fn no_tuple_passes_the_bound_of_a_quotient_and_its_witness_reaches_it() {
    let mut kinds = [0; 4];
    each_case(800, FAMILIES.len() - 2, 2, |case, rng| {
        let (meter, field) = (&Meter::default(), &case.scale.field);
        let (numerator, mut denominator) = (&case.form(rng), case.form(rng).negated());
        let graph = &Graph::new(&case.predicate, &[0, 1], &case.scale, meter).unwrap();
        // The denominator is raised until it is at least 1, or else replaced.
        match Linear::new(graph, &denominator.negated())
            .unwrap()
            .supremum()
            .unwrap()
            .extent
        {
            Extent::Exactly(most) | Extent::Between(_, most) => {
                denominator.constant = &denominator.constant + &field.integer(most.floor() + 2)
            }
            _ => {
                denominator = Form {
                    factors: vec![field.integer(rng.u8(..2)), field.integer(1)],
                    constant: field.integer(1),
                }
            }
        }
        let quotient = Quotient {
            graph,
            numerator,
            denominator: &denominator,
            least_denominator: &field.integer(1),
        };
        let (supremum, limit) = quotient.upper_bounds().unwrap();
        let value = |numbers: &[BigInt]| numerator.at(numbers).over(&denominator.at(numbers));
        case.check(
            &value,
            &|numbers| denominator.at(numbers).roughly(),
            &supremum,
            limit.as_ref(),
            rng,
        );
        kinds[kind(&supremum)] += 1;
    });
    assert!([0, 1, 3].iter().all(|&kind| kinds[kind] > 10), "{kinds:?}");
}

#[test]
fn the_first_solution_of_some_inequalities_is_the_first_tuple_that_satisfies_them() {
    let mut solved = 0;
    each_case(400, FAMILIES.len(), 2, |case, rng| {
        let meter = &Meter::default();
        let graph = Graph::new(&case.predicate, &[0, 1], &case.scale, meter).unwrap();
        let strings = case.first_strings();
        // Each form is 0 at one of the tuples, where strictness matters.
        let inequalities = Vec::from_iter((0..rng.usize(1..3)).map(|_| {
            let mut form = case.form(rng);
            form.constant = -&form.weighted(&case.numbers(rng.choice(&strings).unwrap()));
            Inequality {
                form,
                is_strict: rng.bool(),
            }
        }));
        let satisfies = |string: &&Vec<Symbol>| {
            let values = inequalities
                .iter()
                .map(|each| (each.form.at(&case.numbers(string)), each.is_strict));
            values
                .into_iter()
                .all(|(value, is_strict)| value.is_positive() || !is_strict && value.is_zero())
        };
        if let Some(first) = strings.iter().find(satisfies) {
            assert!(
                inequalities
                    .iter()
                    .all(|each| each.is_satisfiable(&graph).unwrap() != Some(false))
            );
            assert_eq!(
                first_solution(&graph, &inequalities, 2).unwrap().as_ref(),
                Some(first)
            );
            solved += 1;
        }
    });
    assert!(solved > 100);
}

/// How many strings that `dfa` accepts come before `string`, among those of its length.
fn accepted_before(dfa: &Dfa, string: &[Symbol]) -> BigInt {
    let (mut smaller, mut equal) = (vec![BigInt::ZERO; dfa.states()], StateId::START);
    for &symbol in string {
        let mut next = vec![BigInt::ZERO; dfa.states()];
        for (state, edge) in dfa
            .state_ids()
            .flat_map(|state| dfa.row(state).iter().map(move |edge| (state, edge)))
        {
            next[edge.target] += &smaller[state] + u8::from(state == equal && edge.symbol < symbol);
        }
        (smaller, equal) = (
            next,
            if equal == StateId::NONE {
                equal
            } else {
                dfa.next(equal, symbol)
            },
        );
    }
    dfa.state_ids()
        .filter(|&state| dfa.label(state) != 0)
        .map(|state| &smaller[state])
        .sum()
}

#[test]
fn the_share_of_members_below_a_large_number_lies_between_the_densities_and_reaches_them() {
    let mut without_density = 0;
    each_case(300, FAMILIES.len() - 2, 1, |case, rng| {
        // A sparse automaton has the density 0, so this one has all its edges. The last states never return to the first.
        let (meter, alphabet) = (&Meter::default(), case.msd.dfa.alphabet());
        let (states, mut dfa) = (rng.usize(3..8), Dfa::under_construction(alphabet.clone()));
        for state in 0..states {
            for symbol in alphabet.symbols() {
                let targets = match state {
                    0 if symbol == Symbol::FIRST => 0..1,
                    _ if state + 1 == states => state..states,
                    _ if state >= states / 2 => states / 2..states - 1,
                    _ => 0..states,
                };
                dfa.push_edge(symbol, StateId::from_index(rng.usize(targets)));
            }
            dfa.end_state(rng.bool().into()).unwrap();
        }
        let dfa = Automaton::cut_to_valid(&case.msd.tracks, dfa, meter)
            .unwrap()
            .minimized(meter)
            .unwrap();
        let oriented = if case.predicate.tracks == case.msd.tracks {
            dfa.clone()
        } else {
            mirrored(dfa.clone(), meter).unwrap()
        };
        let bounds = densities(
            &Automaton::predicate(case.predicate.tracks.clone(), oriented),
            &case.scale,
            meter,
        )
        .unwrap();
        let valid = case.msd.tracks[0].strings();
        let share = |string: &[Symbol]| {
            (accepted_before(&dfa, string) * 1_000_000_u32 / accepted_before(&valid, string))
                .to_f64()
                .unwrap()
                / 1e6
        };
        let [lower, upper] = bounds.each_ref().map(|bound| {
            let Extent::Exactly(value) = &bound.extent else {
                panic!()
            };
            if let Witness::Approached(family) = &bound.witness {
                assert!(
                    (share(&family.string(4 * LONG / family.repeated.len())) - value.roughly())
                        .abs()
                        < 1e-2
                );
            }
            value.roughly()
        });
        let system = case.msd.tracks[0].system().unwrap();
        for _ in 0..3 {
            let number = BigInt::from(rng.u32(1..)) << (4 * LONG + rng.usize(..8));
            let digits = Vec::from_iter(
                system
                    .encode(&number, meter)
                    .unwrap()
                    .unwrap()
                    .into_iter()
                    .map(Symbol::new),
            );
            assert!(
                (lower - 1e-2..upper + 1e-2).contains(&share(&digits)),
                "{lower} {upper} {}",
                share(&digits)
            );
        }
        without_density += usize::from(lower < upper);
    });
    assert!(without_density > 5, "{without_density}");
}
