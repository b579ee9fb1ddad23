//! Complete automata in the layout of the Lean library, and the witnesses for their products, projections and reversals.
//!
//! They need be right only on valid digits, so a negation costs nothing. Lean checks every step, so nothing here is trusted.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use walnut_automata::automata::{Alphabet, Dfa, Label, StateId, Symbol};
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;

use crate::base::diagnostic::{Result, fail};
use crate::certificate::tuning::MOST_LEAN_TRANSITIONS;

#[derive(Clone, PartialEq)]
pub(super) struct Table {
    pub radices: Vec<usize>,
    /// A row for each state. In a symbol, the digit of the first track changes fastest.
    pub next: Vec<usize>,
    pub out: Vec<usize>,
}

/// The states of some construction that can be reached, and the least automaton with their outputs.
pub(super) struct Explored<State> {
    pub states: Vec<State>,
    pub next: Vec<usize>,
    /// The state of the `result` that stands for each.
    pub classes: Vec<usize>,
    pub result: Table,
}

fn check_size(transitions: usize) -> Result<()> {
    if transitions > MOST_LEAN_TRANSITIONS {
        fail!(
            "one of its steps would have over {MOST_LEAN_TRANSITIONS} transitions, which Lean's kernel cannot check in hours"
        );
    }
    Ok(())
}

fn symbols_of(radices: &[usize]) -> Result<usize> {
    let symbols = radices.iter().copied().fold(1, usize::saturating_mul);
    check_size(symbols).map(|()| symbols)
}

fn digits(radices: &[usize], mut symbol: usize) -> Vec<usize> {
    let digit = |radix: &usize| {
        let digit = symbol % radix;
        symbol /= radix;
        digit
    };
    radices.iter().map(digit).collect()
}

/// Numbers the states that `step` leads to from `start`, and gives the rows of all.
fn reached<State: Clone + Eq + Hash>(
    start: State,
    symbols: usize,
    step: impl Fn(&State, usize) -> State,
    cost: impl Fn(&State) -> usize,
    meter: &Meter,
) -> Result<(Vec<State>, Vec<usize>)> {
    let (mut numbers, mut states) = (FxHashMap::from_iter([(start.clone(), 0)]), vec![start]);
    let (mut next, mut work) = (Vec::new(), 0);
    while let Some(state) = states.get(next.len() / symbols).cloned() {
        work += symbols + cost(&state);
        check_size(work)?;
        meter.grow(20 * symbols * (1 + cost(&state)), states.len())?;
        for symbol in 0..symbols {
            next.push(
                *numbers
                    .entry(step(&state, symbol))
                    .or_insert_with_key(|target| {
                        states.push(target.clone());
                        states.len() - 1
                    }),
            );
        }
    }
    Ok((states, next))
}

impl<State> Explored<State> {
    fn new(
        (states, next): (Vec<State>, Vec<usize>),
        radices: &[usize],
        out: impl Fn(&State) -> usize,
        meter: &Meter,
    ) -> Result<Self> {
        let whole = Table {
            radices: radices.to_vec(),
            next,
            out: states.iter().map(out).collect(),
        };
        let result = Table::of(&whole.dfa(meter)?.minimized(meter)?, meter)?;
        let (mut classes, symbols) = (vec![0; states.len()], whole.symbols());
        // Each state has been reached from an earlier one.
        for (place, &target) in whole.next.iter().enumerate() {
            classes[target] = result.step(classes[place / symbols], place % symbols);
        }
        Ok(Explored {
            states,
            next: whole.next,
            classes,
            result,
        })
    }
}

impl Table {
    /// Its outputs are the labels of `dfa`.
    pub fn of(dfa: &Dfa, meter: &Meter) -> Result<Table> {
        Table::with_outputs(dfa, |label| label as usize, meter)
    }

    /// Where `dfa` has no transition, its label is 0.
    pub fn with_outputs(dfa: &Dfa, out: impl Fn(Label) -> usize, meter: &Meter) -> Result<Table> {
        let radices = Vec::from_iter(dfa.alphabet().radices().iter().map(|&radix| radix as usize));
        let theirs = Table::symbols_in(dfa.alphabet(), &radices)?;
        let step = |&state: &StateId, symbol: usize| dfa.next(state, theirs[symbol]);
        let start = if dfa.is_empty() {
            StateId::NONE
        } else {
            StateId::START
        };
        let (states, next) = reached(start, theirs.len(), step, |_| 0, meter)?;
        let out = |&state: &StateId| out(dfa.label(state));
        Ok(Table {
            radices,
            next,
            out: states.iter().map(out).collect(),
        })
    }

    /// The symbol of the `alphabet` for each of ours.
    fn symbols_in(alphabet: &Alphabet, radices: &[usize]) -> Result<Vec<Symbol>> {
        let theirs =
            |symbol| alphabet.symbol(digits(radices, symbol).into_iter().map(narrow::<u32>));
        Ok((0..symbols_of(radices)?).map(theirs).collect())
    }

    /// Its labels are the outputs.
    pub fn dfa(&self, meter: &Meter) -> Result<Dfa> {
        let alphabet = Alphabet::new(self.radices.iter().map(|&radix| narrow(radix)).collect())?;
        let mut order = Vec::from_iter(
            Table::symbols_in(&alphabet, &self.radices)?
                .into_iter()
                .zip(0..),
        );
        order.sort_unstable();
        let mut dfa = Dfa::under_construction(alphabet);
        for (state, &out) in self.out.iter().enumerate() {
            meter.spend(order.len())?;
            order.iter().for_each(|&(theirs, ours)| {
                dfa.push_edge(theirs, StateId::from_index(self.step(state, ours)))
            });
            dfa.end_state(narrow(out))?;
        }
        Ok(dfa)
    }

    pub fn symbols(&self) -> usize {
        self.next.len() / self.out.len()
    }

    pub fn step(&self, state: usize, symbol: usize) -> usize {
        self.next[state * self.symbols() + symbol]
    }

    /// The table of one of the library's automata, whose `step` takes a state and digits. It accepts in one state.
    pub fn by_rule(
        radices: Vec<usize>,
        states: usize,
        accepting: usize,
        step: impl Fn(usize, &[usize]) -> usize,
    ) -> Result<Table> {
        let symbols = symbols_of(&radices)?;
        Ok(Table {
            next: (0..states * symbols)
                .map(|place| step(place / symbols, &digits(&radices, place % symbols)))
                .collect(),
            out: (0..states)
                .map(|state| usize::from(state == accepting))
                .collect(),
            radices,
        })
    }

    /// The pairs of states of two automata, each of which reads the tracks at its places among the `radices`.
    pub fn product(
        sides: [(&Table, &[usize]); 2],
        radices: &[usize],
        holds: impl Fn(usize, usize) -> bool,
        meter: &Meter,
    ) -> Result<Explored<[usize; 2]>> {
        let symbols = symbols_of(radices)?;
        let picked = sides.map(|(table, places)| {
            let pick = |symbol| {
                let digits = digits(radices, symbol);
                places
                    .iter()
                    .rfold(0, |later, &place| digits[place] + radices[place] * later)
            };
            // The automaton that accepts everything has one symbol, whatever it reads.
            Vec::from_iter((0..symbols).map(|symbol| pick(symbol) % table.symbols()))
        });
        let step = |pair: &[usize; 2], symbol: usize| {
            [0, 1].map(|side| sides[side].0.step(pair[side], picked[side][symbol]))
        };
        let out = |pair: &[usize; 2]| {
            usize::from(holds(sides[0].0.out[pair[0]], sides[1].0.out[pair[1]]))
        };
        Explored::new(
            reached([0, 0], symbols, step, |_| 0, meter)?,
            radices,
            out,
            meter,
        )
    }

    /// The states that the first track alone leads to, each after the place of an earlier one and the digit from there.
    pub fn first_set(&self) -> Vec<(usize, [usize; 2])> {
        let mut members = vec![(0, [0, 0])];
        let mut is_member = Vec::from_iter((0..self.out.len()).map(|state| state == 0));
        let mut place = 0;
        while let Some(&(state, _)) = members.get(place) {
            for (digit, target) in
                (0..self.radices[0]).map(|digit| (digit, self.step(state, digit)))
            {
                members.extend(
                    (!std::mem::replace(&mut is_member[target], true))
                        .then_some((target, [place, digit])),
                );
            }
            place += 1;
        }
        members
    }

    /// The sets of states that are reached if the first track is not seen.
    pub fn projection(&self, meter: &Meter) -> Result<Explored<Vec<u32>>> {
        let (radix, radices) = (self.radices[0], &self.radices[1..]);
        let sorted = |mut set: Vec<u32>| {
            set.sort_unstable();
            set.dedup();
            set.shrink_to_fit();
            set
        };
        let start = sorted(
            self.first_set()
                .iter()
                .map(|member| narrow(member.0))
                .collect(),
        );
        let step = |set: &Vec<u32>, symbol: usize| {
            let successors = |&state: &u32| {
                (0..radix)
                    .map(move |digit| narrow(self.step(state as usize, digit + radix * symbol)))
            };
            sorted(set.iter().flat_map(successors).collect())
        };
        let out =
            |set: &Vec<u32>| usize::from(set.iter().any(|&state| self.out[state as usize] != 0));
        Explored::new(
            reached(start, self.symbols() / radix, step, Vec::len, meter)?,
            radices,
            out,
            meter,
        )
    }

    /// The automaton that reads the digits in the other order, and for each of its states the output from each of this one's.
    pub fn reversal(&self, meter: &Meter) -> Result<(Table, Vec<Vec<usize>>)> {
        let step = |outputs: &Vec<usize>, symbol| {
            (0..outputs.len())
                .map(|state| outputs[self.step(state, symbol)])
                .collect()
        };
        let (outputs, next) = reached(
            self.out.clone(),
            self.symbols(),
            step,
            |outputs| outputs.len() * self.symbols(),
            meter,
        )?;
        Ok((
            Table {
                radices: self.radices.clone(),
                next,
                out: outputs.iter().map(|outputs| outputs[0]).collect(),
            },
            outputs,
        ))
    }
}
