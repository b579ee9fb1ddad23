//! Runs the methods of determinization against each other until one has the answer.
//!
//! The race has rounds of growing length. Before each round every method reports its
//! [`Outlook`](super::method::Outlook), and [`Shares`] divides the round's fuel among them. The
//! methods then take turns, or run in parallel if there are several threads and no clear favourite.
//!
//! A method that runs out of fuel keeps its work and resumes in the next round. So the race costs
//! at most a constant factor more than the best method alone, as long as memory lasts. A method
//! that hits a limit on memory or size is dropped, and the others go on.
//!
//! All the methods return the same minimal automaton, so the winner shows only in the log.

use super::absorption::ValidStrings;
use super::by_inclusion::ByInclusion;
use super::by_induction::ByInduction;
use super::by_subsets::BySubsets;
use super::double_reversal::DoubleReversal;
use super::learning::Learning;
use super::method::{Evidence, Method, MethodName, Problem, Solution};
use super::shares::{MethodStatus, Shares, Threading};
use crate::automata::{Dfa, Induction, Nfa, tuning};
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;

/// The minimal automaton, by whichever method is first.
pub fn determinize(nfa: Nfa, meter: &Meter) -> MeteredResult<Dfa> {
    Determinizer::new(nfa, None, meter)?.race(tuning::FIRST_FUEL, meter)
}

/// The minimal automaton, by the plain subset construction.
pub(crate) fn by_subsets(nfa: Nfa, meter: &Meter) -> MeteredResult<Dfa> {
    Determinizer::new(nfa, None, meter)?.only(MethodName::Subsets, meter)
}

/// The methods that enter the race. Among methods with equal outlooks, the earliest in this list is
/// the favourite.
fn line_up(induction: Option<Induction>) -> Vec<Entrant> {
    let learning = match induction {
        Some(induction) => Entrant::new(Learning::new(ByInduction::new(induction))),
        None => Entrant::new(Learning::new(ByInclusion::default())),
    };
    vec![
        Entrant::new(BySubsets::default()),
        learning,
        Entrant::new(DoubleReversal::default()),
    ]
}

/// A method in the race, with its account of fuel.
struct Entrant {
    method: Box<dyn Method>,
    /// Whether a limit on memory or size stopped the method at a point from which it cannot resume.
    hit_limit: bool,
    /// The fuel that the method has been given and has not used. A turn that overran leaves a debt.
    credit: i64,
}

impl Entrant {
    fn new(method: impl Method + 'static) -> Entrant {
        Entrant {
            method: Box::new(method),
            hit_limit: false,
            credit: 0,
        }
    }

    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        let outcome = self.method.run(problem, meter);
        self.hit_limit = matches!(outcome, Err(Stop::Memory | Stop::TooLarge(_)));
        outcome
    }

    /// Runs the method until its credit is used up. Returns `None` if it has not finished by then.
    fn take_turn(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Option<Solution>> {
        if self.credit <= 0 {
            return Ok(None);
        }
        let spent_before = meter.spent();
        let outcome = meter.attempt(narrow::<u64>(self.credit), || self.run(problem, meter));
        self.credit = self
            .credit
            .saturating_sub_unsigned(meter.spent() - spent_before);
        outcome
    }
}

/// One determinization, which can be suspended and resumed.
pub struct Determinizer {
    problem: Problem,
    /// Never empty.
    entrants: Vec<Entrant>,
    shares: Shares,
    /// How the current round uses the threads, or `None` between two rounds.
    round: Option<Threading>,
    summary: String,
}

impl Determinizer {
    pub fn new(nfa: Nfa, induction: Option<Induction>, meter: &Meter) -> MeteredResult<Self> {
        let problem = Problem::new(nfa, meter)?;
        Ok(Determinizer {
            shares: Shares::new(problem.nfa.transitions()),
            round: None,
            problem,
            entrants: line_up(induction),
            summary: String::new(),
        })
    }

    /// Says which strings the tracks hold. This affects only the speed.
    #[must_use]
    pub fn on_valid_strings(mut self, valid: ValidStrings) -> Self {
        self.problem.valid = valid;
        self
    }

    /// How the winner's work went, for the log.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Runs one method, or the subset construction if that one does not apply. If the meter's fuel
    /// runs out, it may be called again.
    pub fn only(&mut self, name: MethodName, meter: &Meter) -> MeteredResult<Dfa> {
        let name = if self.problem.forward.has_letters {
            MethodName::Subsets
        } else {
            name
        };
        let found = self.find(name).or(self.find(MethodName::Subsets));
        let solution = self.entrants[found.unwrap_or(0)].run(&self.problem, meter)?;
        Ok(self.conclude(solution))
    }

    /// Runs the methods until one finishes. If the meter's fuel runs out, it may be called again.
    pub fn race(&mut self, first_fuel: u64, meter: &Meter) -> MeteredResult<Dfa> {
        // Only the subset construction handles labels other than 0 and 1.
        if self.problem.forward.has_letters || !meter.races_methods() {
            return self.only(MethodName::Subsets, meter);
        }
        self.shares.schedule.fuel = self.shares.schedule.fuel.max(first_fuel);
        loop {
            match self.run_round(meter) {
                Ok(Some(solution)) => return Ok(self.conclude(solution)),
                Ok(None) => {
                    self.round = None;
                    self.shares.schedule.begin_next_round();
                }
                Err(stop @ (Stop::Memory | Stop::TooLarge(_))) if self.entrants.len() > 1 => {
                    self.round = None;
                    self.retire_one(stop);
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    fn find(&self, name: MethodName) -> Option<usize> {
        let has_name = |entrant: &Entrant| entrant.method.name() == name;
        self.entrants.iter().position(has_name)
    }

    fn conclude(&mut self, solution: Solution) -> Dfa {
        let states = self.problem.nfa.states();
        self.summary = format!("{}, from {states} nondeterministic states", solution.how);
        solution.dfa
    }

    fn evidence(&self) -> Evidence {
        let bounds = self
            .entrants
            .iter()
            .map(|entrant| entrant.method.least_states());
        Evidence {
            least_states: bounds.max().unwrap_or(0),
        }
    }

    fn begin_round(&mut self, threads: usize) -> Threading {
        let evidence = self.evidence();
        let status = |entrant: &Entrant| MethodStatus {
            name: entrant.method.name(),
            outlook: entrant.method.outlook(evidence),
            bytes: entrant.method.bytes(),
        };
        let methods: Vec<_> = self.entrants.iter().map(status).collect();
        let round = self.shares.round(&methods, threads);
        for (entrant, &fuel) in self.entrants.iter_mut().zip(&round.fuel) {
            entrant.credit = entrant.credit.saturating_add_unsigned(fuel);
        }
        round.threading
    }

    /// If the meter's fuel runs out, the credit that is left lets the round go on from there.
    fn run_round(&mut self, meter: &Meter) -> MeteredResult<Option<Solution>> {
        let threading = match self.round {
            Some(threading) => threading,
            None => self.begin_round(meter.threads()),
        };
        self.round = Some(threading);
        let evidence = self.evidence();
        let problem = &self.problem;
        let mut entrants: Vec<&mut Entrant> = self.entrants.iter_mut().collect();
        let Threading::Parallel { favourite } = threading else {
            entrants.sort_by_key(|entrant| entrant.method.outlook(evidence));
            return take_turns(entrants, problem, meter);
        };
        let favourite = entrants.remove(favourite);
        meter.side_by_side(
            |meter| favourite.take_turn(problem, meter),
            |meter| take_turns(entrants, problem, meter),
        )
    }

    /// Drops one method after a limit was hit, so that the others can go on without it.
    fn retire_one(&mut self, stop: Stop) {
        // Memory is shared, so the method that ran out of it need not be the one that took it.
        let is_suspect = |&index: &usize| stop == Stop::Memory || self.entrants[index].hit_limit;
        let suspects = (0..self.entrants.len()).filter(is_suspect);
        let largest = suspects.min_by_key(|&index| self.entrants[index].method.name());
        self.entrants.remove(largest.unwrap_or(0));
        for entrant in &mut self.entrants {
            if entrant.hit_limit {
                entrant.method.restart();
                entrant.hit_limit = false;
            }
        }
    }
}

/// Runs `entrants` one after another, until one finishes.
fn take_turns(
    entrants: Vec<&mut Entrant>,
    problem: &Problem,
    meter: &Meter,
) -> MeteredResult<Option<Solution>> {
    for entrant in entrants {
        if let Some(solution) = entrant.take_turn(problem, meter)? {
            return Ok(Some(solution));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use MethodName::{DoubleReversal, Inclusion, Subsets};
    use fastrand::Rng;

    use super::*;
    use crate::automata::determinize::method::Outlook;
    use crate::automata::samples::{accepts, nfa_accepts, nth_from_end, random_dfa, strings};
    use crate::automata::{Alphabet, Label, Product, Symbol, Truth, explore};
    use crate::testing::seeds;

    /// A random automaton that also counts the length of a string modulo `period`.
    fn random_nfa_with_period(seed: u64, symbols: u32, period: u32) -> MeteredResult<Nfa> {
        let meter = Meter::default();
        let cycle = explore(Alphabet::no_tracks(), 0, &meter, |&state, row| {
            row.push((Symbol::FIRST, (state + 1) % period));
            Ok(Label::from(state != 7))
        })?;
        let random = random_dfa(&mut Rng::with_seed(seed), &[symbols, 2], 5);
        let both = Product::new(&random, &cycle, &[], &meter)?.boolean(Truth::AND)?;
        Nfa::project(&both, &[0], &meter)
    }

    /// Gives the method little fuel at a time, so that it is suspended and resumed.
    fn run_in_pieces(nfa: Nfa, name: MethodName) -> MeteredResult<Dfa> {
        let meter = Meter::default();
        let mut determinizer = Determinizer::new(nfa, None, &meter)?;
        let mut fuel = 16;
        loop {
            if let Some(dfa) = meter.attempt(fuel, || determinizer.only(name, &meter))? {
                return Ok(dfa);
            }
            fuel *= 2;
        }
    }

    #[test]
    fn all_methods_determinize_alike() -> MeteredResult<()> {
        // A long period makes the sets sparse, and many symbols make classes of them.
        let shapes = [(2, 1, 5), (2, 150, 5), (40, 1, 1)];
        for (seed, &(symbols, period, longest)) in seeds(60).zip(shapes.iter().cycle()) {
            let nfa = random_nfa_with_period(seed, symbols, period)?;
            let expected = by_subsets(nfa.clone(), &Meter::default())?;
            for string in strings(symbols, longest) {
                assert_eq!(accepts(&expected, &string), nfa_accepts(&nfa, &string));
            }
            for name in [Subsets, DoubleReversal, Inclusion] {
                let found = run_in_pieces(nfa.clone(), name)?;
                assert!(found == expected, "{name:?} on seed {seed}");
            }
        }
        Ok(())
    }

    #[test]
    fn the_summary_names_the_method_that_ran() -> MeteredResult<()> {
        let meter = Meter::default();
        for (name, how) in [
            (Subsets, "subset construction, 8 subsets"),
            (DoubleReversal, "double reversal, 4 states reversed"),
            (Inclusion, "learned, proved by inclusion"),
            (MethodName::Induction, "subset construction, 8 subsets"),
        ] {
            let mut determinizer = Determinizer::new(nth_from_end(3), None, &meter)?;
            assert_eq!(determinizer.only(name, &meter)?.states(), 8);
            let expected = format!("{how}, from 4 nondeterministic states");
            assert_eq!(determinizer.summary(), expected);
        }
        Ok(())
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Event {
        /// A method had a turn with this much fuel.
        Turn(MethodName, u64),
        Restart(MethodName),
    }

    /// A method that never finishes: it hits its limit once, if it has one, and burns fuel.
    struct Fake {
        name: MethodName,
        limit: Option<Stop>,
        events: Arc<Mutex<Vec<Event>>>,
    }

    impl Method for Fake {
        fn name(&self) -> MethodName {
            self.name
        }

        fn run(&mut self, _: &Problem, meter: &Meter) -> MeteredResult<Solution> {
            if let Some(limit) = self.limit.take() {
                return Err(limit);
            }
            let mut fuel = 0;
            while meter.spend(1).is_ok() {
                fuel += 1;
            }
            self.events
                .lock()
                .unwrap()
                .push(Event::Turn(self.name, fuel));
            Err(Stop::OutOfFuel)
        }

        fn bytes(&self) -> usize {
            0
        }

        fn outlook(&self, _: Evidence) -> Outlook {
            Outlook::Open
        }

        fn restart(&mut self) {
            self.events.lock().unwrap().push(Event::Restart(self.name));
        }
    }

    /// The first events of a race of three fakes, of which the second hits `limit`.
    fn first_events(limit: Option<Stop>) -> Vec<Event> {
        let events = Arc::new(Mutex::new(Vec::new()));
        let fake = |(name, limit)| {
            let events = events.clone();
            Entrant::new(Fake {
                name,
                limit,
                events,
            })
        };
        let meter = Meter::default().with_fuel(10_000);
        let mut determinizer = Determinizer::new(nth_from_end(3), None, &meter).unwrap();
        let fakes = [(Subsets, None), (DoubleReversal, limit), (Inclusion, None)];
        determinizer.entrants = fakes.map(fake).into();
        assert_eq!(determinizer.race(1000, &meter), Err(Stop::OutOfFuel));
        events.lock().unwrap()[..4].to_vec()
    }

    // Each fake overruns its turn by one step, which comes off its next.
    #[test]
    fn turns_grow_and_the_last_outsider_waits() {
        let expected = [
            Event::Turn(Subsets, 1000),
            Event::Turn(DoubleReversal, 248),
            Event::Turn(Subsets, 1500),
            Event::Turn(DoubleReversal, 371),
        ];
        assert_eq!(first_events(None), expected);
    }

    #[test]
    fn a_method_that_grows_too_large_leaves() {
        let expected = [1000, 999, 1500, 2251].map(|fuel| Event::Turn(Subsets, fuel));
        assert_eq!(first_events(Some(Stop::TooLarge("a test"))), expected);
    }

    #[test]
    fn without_memory_the_hungriest_leaves_and_the_stopped_one_restarts() {
        let expected = [
            Event::Turn(Subsets, 1000),
            Event::Restart(DoubleReversal),
            Event::Turn(DoubleReversal, 1248),
            Event::Turn(DoubleReversal, 1500),
        ];
        assert_eq!(first_events(Some(Stop::Memory)), expected);
    }
}
