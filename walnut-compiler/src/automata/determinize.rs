//! Turns a nondeterministic automaton into the minimal deterministic one, by whichever method gets there first.
//!
//! No method is best everywhere and none can be predicted, so they take turns on growing amounts of fuel. Each resumes
//! where it stopped, which keeps the loss against the best one to a constant factor.

use std::fmt;
use std::sync::Arc;

use super::classes::Classes;
use super::learn::Learner;
use super::simulation::simulated;
use super::stepper::Stepper;
use super::subsets::Subsets;
use super::{Dfa, Halt, Induction, Meter, Nfa, Stop, Symbol, inclusion};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Method {
    Subsets,
    /// Brzozowski's: determinize the reverse, and reverse that.
    DoubleReversal,
    Inclusion,
    Induction,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Method::Subsets => "subset construction",
            Method::DoubleReversal => "double reversal",
            Method::Inclusion => "learned, proved by inclusion",
            Method::Induction => "learned, proved by induction",
        })
    }
}

/// The plain subset construction, and the minimal automaton. It alone keeps labels other than 1.
pub(crate) fn determinize(nfa: Nfa, meter: &Meter) -> Halt<Dfa> {
    Determinizer::new(nfa, None, meter)?.run(Method::Subsets, meter)
}

/// Simulation is quadratic in the states.
const MOST_SIMULATED_STATES: usize = 12_000;

pub(crate) struct Determinizer {
    classes: Classes,
    nfa: Nfa,
    forward: Arc<Stepper>,
    backward: Option<(Nfa, Arc<Stepper>)>,
    /// The forward stepper on sets closed under simulation.
    saturated: Option<Arc<Stepper>>,
    subsets: Option<Subsets>,
    /// The running pass of double reversal, and whether it is the second.
    reversal: Option<(Subsets, bool)>,
    learner: Option<Learner>,
    induction: Option<Induction>,
    proof_cost: u64,
    /// The methods that hit a limit of their own, and which.
    failed: Vec<(Method, Stop)>,
    fuel: u64,
}

impl Determinizer {
    pub fn new(nfa: Nfa, induction: Option<Induction>, meter: &Meter) -> Halt<Self> {
        let (classes, nfa) = Classes::of(nfa, meter)?;
        let forward = Arc::new(Stepper::new(&nfa, None, meter)?);
        Ok(Determinizer {
            fuel: 8 * nfa.transitions() as u64,
            classes,
            nfa,
            forward,
            backward: None,
            saturated: None,
            subsets: None,
            reversal: None,
            learner: None,
            induction,
            proof_cost: 0,
            failed: Vec::new(),
        })
    }

    /// Whether it has labels that only the subset construction keeps.
    pub fn has_letters(&self) -> bool {
        self.nfa.labels.iter().any(|&label| label > 1)
    }

    #[cfg(test)]
    pub fn has_induction(&self) -> bool {
        self.induction.is_some()
    }

    /// Alternates the methods until one finishes or the meter's fuel runs out; then it may be called again.
    pub fn race(&mut self, least_fuel: u64, meter: &Meter) -> Halt<(Dfa, Method)> {
        self.fuel = self.fuel.max(least_fuel);
        loop {
            let nearly_done = |subsets: Option<&Subsets>| subsets.is_some_and(|subsets| subsets.settled() > 0.7);
            let turns = match self.induction {
                Some(_) => [(Method::Subsets, 2), (Method::Induction, 32), (Method::DoubleReversal, 1)],
                None => [(Method::Subsets, 8), (Method::DoubleReversal, 4), (Method::Inclusion, 4)],
            };
            for (method, mut share) in turns {
                if self.failed.iter().any(|failure| failure.0 == method) {
                    continue;
                }
                if method == Method::Subsets && nearly_done(self.subsets.as_ref()) {
                    share *= 4;
                }
                match meter.attempt(self.fuel.saturating_mul(share) / 8, || self.run(method, meter)) {
                    Ok(Some(dfa)) => return Ok((dfa, method)),
                    Ok(None) => {}
                    Err(stop @ (Stop::Memory | Stop::TooLarge(_))) => self.retire(method, stop)?,
                    Err(stop) => return Err(stop),
                }
            }
            self.fuel = self.fuel.saturating_add(self.fuel / 2 + 1);
        }
    }

    /// Frees the method that holds the most memory, so that the others can go on without it.
    fn retire(&mut self, method: Method, stop: Stop) -> Halt<()> {
        let hungriest = [(Method::Subsets, self.subsets.is_some()), (Method::DoubleReversal, self.reversal.is_some())];
        let running = hungriest.into_iter().find(|&(_, running)| running && stop == Stop::Memory);
        let method = running.map_or(method, |(method, _)| method);
        match method {
            Method::Subsets => self.subsets = None,
            Method::DoubleReversal => self.reversal = None,
            Method::Inclusion | Method::Induction => self.learner = None,
        }
        self.failed.push((method, stop));
        if self.failed.len() == 3 { Err(stop) } else { Ok(()) }
    }

    /// Runs one method until it finishes or the meter's fuel runs out; then it may be called again.
    pub fn run(&mut self, method: Method, meter: &Meter) -> Halt<Dfa> {
        let narrow = match method {
            Method::Subsets => self.subsets.get_or_insert_with(|| Subsets::new(self.forward.clone())).run(meter)?,
            Method::DoubleReversal => self.reverse_twice(meter)?,
            Method::Inclusion | Method::Induction => return self.learn(method, meter),
        };
        meter.finish(|| self.classes.widen(narrow, meter))
    }

    /// How the work went, for the log.
    pub fn summary(&self, method: Method) -> String {
        let found = match method {
            Method::Subsets => format!("{} subsets", self.subsets.as_ref().map_or(0, Subsets::found)),
            Method::DoubleReversal => {
                format!("{} states reversed", self.reversal.as_ref().map_or(0, |pass| pass.0.sources()))
            }
            _ => format!("{} states guessed", self.learner.as_ref().map_or(0, Learner::states)),
        };
        format!("{method} ({} nondeterministic states, {found})", self.nfa.states())
    }

    fn backward(&mut self, meter: &Meter) -> Halt<Arc<Stepper>> {
        if let Some((_, stepper)) = &self.backward {
            return Ok(stepper.clone());
        }
        meter.finish(|| {
            let reversed = self.nfa.reversed(meter)?;
            let stepper = Arc::new(Stepper::new(&reversed, None, meter)?);
            self.backward = Some((reversed, stepper.clone()));
            Ok(stepper)
        })
    }

    fn reverse_twice(&mut self, meter: &Meter) -> Halt<Dfa> {
        let backward = self.backward(meter)?;
        loop {
            let (pass, is_second) = self.reversal.get_or_insert_with(|| (Subsets::new(backward.clone()), false));
            let dfa = pass.run(meter)?;
            if *is_second {
                return Ok(dfa);
            }
            self.reversal = None;
            let stepper = meter.finish(|| Stepper::new(&Nfa::from(dfa).reversed(meter)?, None, meter))?;
            self.reversal = Some((Subsets::new(Arc::new(stepper)), true));
        }
    }

    fn learn(&mut self, proof: Method, meter: &Meter) -> Halt<Dfa> {
        let backward = self.backward(meter)?;
        let learner = self.learner.get_or_insert_with(|| Learner::new(self.forward.clone(), backward.clone()));
        loop {
            learner.probe(self.proof_cost, meter)?;
            let (guess, before) = (learner.hypothesis(meter)?, meter.spent());
            let suspects: Vec<Vec<Symbol>> = match (&self.induction, &self.backward) {
                (Some(induction), _) if proof == Method::Induction => {
                    // The proof is polynomial, and abandoning it would lose it.
                    match meter.finish(|| induction.prove(self.classes.widen(guess, meter)?, meter))? {
                        Ok(proved) => return meter.finish(|| proved.minimized(meter)),
                        Err(words) => {
                            let narrow = |word: Vec<Symbol>| {
                                word.into_iter().map(|symbol| self.classes.class_of(symbol)).collect()
                            };
                            words.into_iter().filter_map(narrow).collect()
                        }
                    }
                }
                (_, reversed) => {
                    let states = self.nfa.states();
                    let worth_it = self.proof_cost > (states * self.nfa.transitions() / 2) as u64;
                    if let (None, true, Some((reversed, _))) =
                        (&self.saturated, worth_it && states <= MOST_SIMULATED_STATES, reversed)
                    {
                        let implied = meter.finish(|| simulated(&self.nfa, reversed, &backward, meter))?;
                        self.saturated =
                            Some(Arc::new(meter.finish(|| Stepper::new(&self.nfa, Some(&implied), meter))?));
                    }
                    let stepper = self.saturated.as_ref().unwrap_or(&self.forward);
                    let words = inclusion::counterexamples(&guess, &self.nfa, stepper, meter);
                    self.proof_cost = meter.spent() - before;
                    let words = words?;
                    if words.is_empty() {
                        return meter.finish(|| self.classes.widen(guess.minimized(meter)?, meter));
                    }
                    words
                }
            };
            self.proof_cost = meter.spent() - before;
            let mut corrected = false;
            for word in suspects {
                corrected |= meter.finish(|| learner.correct(&word, meter))?;
            }
            if !corrected {
                // The automaton and the induction disagree, which no input should cause. Never guess.
                return Err(Stop::TooLarge("its proof by induction does not apply"));
            }
        }
    }
}
