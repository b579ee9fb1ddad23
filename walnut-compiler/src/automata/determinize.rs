//! Turns a nondeterministic automaton into the minimal deterministic one, by whichever method gets there first.
//!
//! No method is best everywhere and none can be predicted, so they take turns on growing amounts of fuel, or run side
//! by side if there are threads for it. Each resumes where it stopped, which keeps the loss against the best one to a
//! constant factor. All arrive at the same minimal automaton, so the winner shows only in the log.

use std::sync::Arc;

use super::classes::Classes;
use super::methods::{MethodName, Problem, Runner};
use super::stepper::Stepper;
use super::{Dfa, Induction, Nfa};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// The plain subset construction, and the minimal automaton. It alone keeps labels other than 1.
pub(crate) fn determinize(nfa: Nfa, meter: &Meter) -> MeteredResult<Dfa> {
    Determinizer::new(nfa, None, meter)?.only(MethodName::Subsets, meter)
}

/// A turn of this many steps outweighs starting a thread.
const PARALLEL_FUEL: u64 = 1 << 21;

/// The fuel that the outsiders share while the favourite gets `fuel`. The longer it takes, the less it is trusted.
pub(crate) fn outsiders_fuel(fuel: u64) -> u64 {
    const TRUSTED: u64 = 1 << 24;
    if fuel >= TRUSTED {
        fuel
    } else {
        (fuel * fuel / TRUSTED).max(fuel / 4).max(1)
    }
}

pub(crate) struct Determinizer {
    problem: Problem,
    /// The favourite first.
    runners: Vec<Runner>,
    fuel: u64,
    summary: String,
}

impl Determinizer {
    pub fn new(nfa: Nfa, induction: Option<Induction>, meter: &Meter) -> MeteredResult<Self> {
        let methods = match &induction {
            Some(induction) if induction.is_promising => [
                MethodName::Induction,
                MethodName::Subsets,
                MethodName::DoubleReversal,
            ],
            Some(_) => [
                MethodName::Subsets,
                MethodName::DoubleReversal,
                MethodName::Induction,
            ],
            None => [
                MethodName::Subsets,
                MethodName::DoubleReversal,
                MethodName::Inclusion,
            ],
        };
        let (classes, nfa) = Classes::of(nfa, meter)?;
        let forward = Arc::new(Stepper::new(&nfa, None, meter)?);
        let fuel = 24 * nfa.transitions() as u64;
        let runners = methods.map(Runner::new).into();
        Ok(Determinizer {
            problem: Problem {
                classes,
                nfa,
                forward,
                induction,
            },
            runners,
            fuel,
            summary: String::new(),
        })
    }

    /// Whether it has labels that only the subset construction keeps.
    pub fn has_letters(&self) -> bool {
        self.problem.nfa.labels.iter().any(|&label| label > 1)
    }

    /// How the winner's work went, for the log.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Runs one method, or the subset construction if that one does not apply. If the meter's fuel runs out, it may
    /// be called again.
    pub fn only(&mut self, method: MethodName, meter: &Meter) -> MeteredResult<Dfa> {
        let position = |method| {
            self.runners
                .iter()
                .position(|runner| runner.method == method)
        };
        let index = position(method)
            .or(position(MethodName::Subsets))
            .unwrap_or(0);
        let (dfa, summary) = self.runners[index].run(&self.problem, meter)?;
        self.summary = summary;
        Ok(dfa)
    }

    /// Runs the methods until one finishes. If the meter's fuel runs out, it may be called again.
    pub fn race(&mut self, first_fuel: u64, meter: &Meter) -> MeteredResult<Dfa> {
        self.fuel = self.fuel.max(first_fuel);
        loop {
            match self.round(meter) {
                Ok(Some((dfa, summary))) => {
                    self.summary = summary;
                    return Ok(dfa);
                }
                Ok(None) => self.fuel = self.fuel.saturating_add(self.fuel / 2 + 1),
                Err(stop @ (Stop::Memory | Stop::TooLarge(_))) if self.runners.len() > 1 => {
                    self.retire(stop)
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    fn round(&mut self, meter: &Meter) -> MeteredResult<Option<(Dfa, String)>> {
        let problem = &self.problem;
        let fuel = self.fuel;
        let (favourite, outsiders) = self.runners.split_at_mut(1);
        let turns = |runners: &mut [Runner], fuel: u64, meter: &Meter| {
            // The last outsider wins only on large problems.
            let skips_last = runners.len() > 1 && fuel < PARALLEL_FUEL / 2;
            let count = runners.len() - usize::from(skips_last);
            let share = fuel / count.max(1) as u64;
            runners[..count]
                .iter_mut()
                .find_map(|runner| {
                    meter
                        .attempt(share, || runner.run(problem, meter))
                        .transpose()
                })
                .transpose()
        };
        // The learner by induction is polynomial in the size of the answer, so it stays the favourite.
        let rest = if favourite[0].method == MethodName::Induction {
            outsiders_fuel(fuel) / 4
        } else {
            outsiders_fuel(fuel)
        };
        if meter.threads() > 1
            && fuel >= PARALLEL_FUEL
            && !outsiders.is_empty()
            && favourite[0].method != MethodName::Induction
        {
            return meter.side_by_side(
                |meter| turns(favourite, fuel, meter),
                |meter| turns(outsiders, fuel, meter),
            );
        }
        match turns(favourite, fuel, meter)? {
            // A method needs some fuel just to set itself up.
            None if rest > 8 * problem.nfa.transitions() as u64 => turns(outsiders, rest, meter),
            outcome => Ok(outcome),
        }
    }

    /// Drops a method that hit a limit, so that the others can go on without it. One that was stopped only because a
    /// hungrier one had taken the memory starts afresh.
    fn retire(&mut self, stop: Stop) {
        let culprits = (0..self.runners.len())
            .filter(|&index| stop == Stop::Memory || self.runners[index].is_broken);
        let index = culprits.min_by_key(|&index| self.runners[index].method);
        self.runners.remove(index.unwrap_or(0));
        self.runners
            .iter_mut()
            .filter(|runner| runner.is_broken)
            .for_each(|runner| *runner = Runner::new(runner.method));
    }
}
