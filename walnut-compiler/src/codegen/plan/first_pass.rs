//! The first pass of a `bimachine`, for single digits.
//!
//! This is the subset construction on the automaton of a function, with the track of the result
//! projected away. It keeps one thing more than the usual construction. For each state of each new
//! set, it records a state of the previous set that leads there, and the digit of the result on
//! that transition. The second pass follows these records back.
//!
//! The construction can run on the automaton or on its reversal. One may have exponentially more
//! sets than the other, so the caller tries both.

use rustc_hash::FxHashMap;
use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};

use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::Machine;

/// What it costs to follow one transition into a set.
const STEPS_PER_TRANSITION: usize = 8;

/// How a member of a set was reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    /// The member of the previous set from which the transition comes.
    pub member: usize,
    /// The digit of the result on that transition.
    pub digit: usize,
}

/// What one symbol of the arguments does to one set.
pub(super) struct Step {
    pub next_set: usize,
    /// How each member of the next set is reached.
    pub sources: Vec<Source>,
}

pub(super) struct FirstPass {
    /// The number of symbols on the tracks of the arguments.
    symbols: usize,
    /// A step for each set and symbol.
    steps: Vec<Step>,
    /// For each set, a member at which an accepted path can end, if there is one.
    pub last_members: Vec<Option<usize>>,
    /// The number of states in the largest set.
    pub members: usize,
}

/// The automaton, reversed if the pass runs against its direction of reading.
struct Oriented {
    first: Vec<StateNumber>,
    is_last: Vec<bool>,
    /// For each state and symbol of the arguments: the next states, each with a digit of the
    /// result.
    transitions: Vec<Vec<(StateNumber, usize)>>,
}

impl Oriented {
    fn new(machine: &Machine, radix: usize, is_backward: bool) -> Oriented {
        let symbols = machine.alphabet.size() as usize / radix;
        let mut transitions = vec![Vec::new(); machine.states() * symbols];
        for (symbol, column) in machine.columns().enumerate() {
            for (state, &next) in (0..).zip(column) {
                let (from, to) = if is_backward {
                    (next, state)
                } else {
                    (state, next)
                };
                if next as usize != machine.dead() {
                    transitions[from as usize * symbols + symbol / radix]
                        .push((to, symbol % radix));
                }
            }
        }
        let accepts = machine.labels.iter().map(|&label| label != 0).collect();
        let is_start = (0..machine.states()).map(|state| state == 0).collect();
        let [is_first, is_last]: [Vec<bool>; 2] = if is_backward {
            [accepts, is_start]
        } else {
            [is_start, accepts]
        };
        Oriented {
            first: (0..)
                .zip(is_first)
                .filter_map(|(state, is_first)| is_first.then_some(state))
                .collect(),
            is_last,
            transitions,
        }
    }
}

impl FirstPass {
    /// Returns `None` if the pass would have more [`entries`](Self::entries) than `most_entries`.
    pub fn new(
        machine: &Machine,
        begins_low: bool,
        most_entries: usize,
        meter: &Meter,
    ) -> MeteredResult<Option<FirstPass>> {
        let radix = machine.codecs[machine.tracks() - 1].radix;
        let symbols = machine.alphabet.size() as usize / radix;
        meter.spend(machine.next.len())?;
        meter.reserve_each(
            machine.states().saturating_mul(symbols),
            size_of::<Vec<()>>(),
        )?;
        let automaton = Oriented::new(machine, radix, begins_low != machine.reads_lsd);
        let mut pass = FirstPass {
            symbols,
            steps: Vec::new(),
            last_members: Vec::new(),
            members: automaton.first.len().max(1),
        };
        let mut sets = vec![automaton.first.clone()];
        let mut numbers = FxHashMap::from_iter([(automaton.first, 0)]);
        while let Some(set) = sets.get(pass.sets()).cloned() {
            pass.last_members.push(
                set.iter()
                    .position(|&state| automaton.is_last[state as usize]),
            );
            for symbol in 0..symbols {
                let mut reached = Vec::new();
                for (member, &state) in set.iter().enumerate() {
                    let transitions = &automaton.transitions[state as usize * symbols + symbol];
                    reached.extend(
                        transitions
                            .iter()
                            .map(|&(next, digit)| (next, Source { member, digit })),
                    );
                }
                meter.spend(STEPS_PER_TRANSITION * (1 + set.len() + reached.len()))?;
                // One path to each state is enough. If two paths to a state could both go on to
                // acceptance, the function would have two results.
                reached.sort_by_key(|&(state, _)| state);
                reached.dedup_by_key(|&mut (state, _)| state);
                let (next, sources): (Vec<StateNumber>, Vec<Source>) = reached.into_iter().unzip();
                pass.members = pass.members.max(next.len());
                let next_set = *numbers.entry(next).or_insert_with_key(|next| {
                    sets.push(next.clone());
                    sets.len() - 1
                });
                pass.steps.push(Step { next_set, sources });
            }
            if (sets.len() * symbols).saturating_mul(pass.members) > most_entries {
                return Ok(None);
            }
        }
        Ok(Some(pass))
    }

    pub fn sets(&self) -> usize {
        self.last_members.len()
    }

    /// The size of a table with an entry for each symbol, set and member.
    pub fn entries(&self) -> usize {
        self.steps.len() * self.members
    }

    pub fn step(&self, set: usize, symbol: Symbol) -> &Step {
        &self.steps[set * self.symbols + symbol.index()]
    }
}
