//! Guesses a word of several indices from a table. As for a list of terms, its states are the prefixes that a corner of
//! the table tells apart, and the rest of the table confirms it.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use walnut_automata::automata::{Alphabet, Dfa, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System, Track, label_of};

use super::number::Number;
use super::numbering::{Interval, Numbering};
use super::{Guess, LEAST_UNSEEN_SHARE, least_growth};
use crate::formats::Grid;

/// The side of the first corner.
const FIRST_SIDE: usize = 2;
/// What it costs to find one cell.
const STEPS_PER_CELL: usize = 4;

/// A guess that misses at most so many cells is reported, since they may be slips.
const MOST_SLIPS: usize = 8;

/// A guess, and the cells that it gets wrong.
pub(crate) struct Fit {
    pub guess: Guess,
    pub misses: Vec<Vec<usize>>,
}

/// For each number of further digits, the interval of each index.
type Prefix = Vec<Vec<Interval>>;

/// The guess from the smallest corner that gives one, and of those the one with the fewest transitions. Failing
/// that, it is the first that had stopped growing and misses only a few cells.
pub(crate) fn best_guess(
    grid: &Grid,
    systems: &[Arc<System>],
    meter: &Meter,
) -> MeteredResult<Option<Fit>> {
    let mut near_miss = None;
    let most = |&side: &usize| side - side.div_ceil(LEAST_UNSEEN_SHARE);
    let largest = Vec::from_iter(grid.sides.iter().map(most));
    let tables = Vec::from_iter(systems.iter().filter_map(|system| Table::new(grid, system)));
    for longest in std::iter::successors(Some(FIRST_SIDE), |side| Some(side + side / 2)) {
        let corner = Vec::from_iter(largest.iter().map(|&side| side.min(longest)));
        let mut guesses = Vec::new();
        for table in &tables {
            if let Some(dfa) = table.inferred(&corner, meter)? {
                match table.fit(dfa, &corner, meter)? {
                    Some(fit) if fit.misses.is_empty() => guesses.push(fit),
                    fit => near_miss = near_miss.or(fit.filter(|fit| fit.guess.is_settled)),
                }
            }
        }
        if !guesses.is_empty() || corner == largest {
            return Ok(guesses
                .into_iter()
                .min_by_key(|fit| fit.guess.automaton.dfa.transitions())
                .or(near_miss));
        }
    }
    unreachable!("the corners grow")
}

/// Visits the tuples below the `sides` in order, until `visit` breaks.
fn each_cell<Stop>(
    sides: &[usize],
    mut visit: impl FnMut(&[usize]) -> ControlFlow<Stop>,
) -> ControlFlow<Stop> {
    if sides.contains(&0) {
        return ControlFlow::Continue(());
    }
    let mut cell = vec![0; sides.len()];
    loop {
        visit(&cell)?;
        let Some(index) = (0..sides.len()).rfind(|&index| cell[index] + 1 < sides[index]) else {
            return ControlFlow::Continue(());
        };
        cell[index] += 1;
        cell[index + 1..].fill(0);
    }
}

struct Table<'a> {
    grid: &'a Grid,
    system: &'a Arc<System>,
    numbering: Numbering,
    alphabet: Alphabet,
    /// So many digits spell every index.
    length: usize,
}

impl<'a> Table<'a> {
    fn new(grid: &'a Grid, system: &'a Arc<System>) -> Option<Self> {
        let numbering = Numbering::new(system, i128::MOST_DIGITS);
        Some(Table {
            length: numbering.digits_for(&0, &(*grid.sides.iter().max()? as i128 - 1))?,
            alphabet: Alphabet::new(vec![system.radix(); grid.sides.len()]).ok()?,
            grid,
            system,
            numbering,
        })
    }

    /// The numbers of each interval that lie in the `corner`.
    fn known(&self, level: &[Interval], corner: &[usize]) -> Vec<Range<usize>> {
        let within = |(interval, &side): (&Interval, &usize)| {
            let numbers = self.numbering.numbers(interval);
            let [start, end] =
                [numbers.start, numbers.end].map(|number| narrow(number.min(side as i128)));
            start..end
        };
        level.iter().zip(corner).map(within).collect()
    }

    fn letter(&self, ranges: &[Range<usize>], offsets: &[usize]) -> i32 {
        self.grid.cells[self.grid.place(
            ranges
                .iter()
                .zip(offsets)
                .map(|(range, offset)| range.start + offset),
        )]
    }

    /// Whether they go on in the same ways, with the same letters wherever the `corner` has both.
    fn are_alike(
        &self,
        [one, other]: [&Prefix; 2],
        corner: &[usize],
        meter: &Meter,
    ) -> MeteredResult<bool> {
        meter.spend(STEPS_PER_CELL)?;
        if one[0]
            .iter()
            .zip(&other[0])
            .any(|(one, other)| one.state != other.state)
        {
            return Ok(false);
        }
        for (one, other) in one.iter().zip(other) {
            let [one, other] = [one, other].map(|level| self.known(level, corner));
            let sides = Vec::from_iter(
                one.iter()
                    .zip(&other)
                    .map(|(one, other)| one.len().min(other.len())),
            );
            let mut compared = 1;
            let outcome = each_cell(&sides, |offsets| {
                compared += 1;
                match self.letter(&one, offsets) == self.letter(&other, offsets) {
                    true => ControlFlow::Continue(()),
                    false => ControlFlow::Break(()),
                }
            });
            meter.spend(2 * STEPS_PER_CELL * compared)?;
            if outcome.is_break() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` if the `corner` ends while there are still new states.
    fn inferred(&self, corner: &[usize], meter: &Meter) -> MeteredResult<Option<Dfa>> {
        let root = (0..=self.length).map(|digits| vec![self.numbering.all(digits); corner.len()]);
        let mut prefixes: Vec<Prefix> = vec![root.collect()];
        let mut dfa = Dfa::under_construction(self.alphabet.clone());
        while let Some(prefix) = prefixes.get(dfa.states()).cloned() {
            let Some(next_level) = prefix.get(1) else {
                return Ok(None);
            };
            for symbol in self.alphabet.symbols() {
                meter.grow(STEPS_PER_CELL * prefix.len(), prefixes.len())?;
                let digits = || self.alphabet.digits(symbol).map(Symbol::new);
                let is_valid =
                    |(interval, digit)| self.numbering.parts(interval).any(|part| part.0 == digit);
                if !next_level.iter().zip(digits()).all(is_valid) {
                    continue;
                }
                let shorter = |level: &Vec<Interval>| {
                    let parts = level.iter().zip(digits());
                    parts
                        .map(|(interval, digit)| self.numbering.part_after(interval, digit))
                        .collect()
                };
                let child: Prefix = prefix[1..].iter().map(shorter).collect();
                if child[0]
                    .iter()
                    .zip(corner)
                    .any(|(interval, &side)| interval.start >= side as i128)
                {
                    return Ok(None);
                }
                let mut target = 0;
                while target < prefixes.len()
                    && !self.are_alike([&child, &prefixes[target]], corner, meter)?
                {
                    target += 1;
                }
                if target == prefixes.len() {
                    prefixes.push(child);
                }
                dfa.push_edge(symbol, StateId::from_index(target));
            }
            let here = self.known(&prefix[0], corner);
            let is_number = here.iter().all(|range| !range.is_empty());
            dfa.end_state(if is_number {
                label_of(self.letter(&here, &vec![0; here.len()]))
            } else {
                0
            })?;
        }
        dfa.minimized(meter).map(Some)
    }

    /// `None` if `dfa` misses more than a few cells.
    fn fit(&self, dfa: Dfa, corner: &[usize], meter: &Meter) -> MeteredResult<Option<Fit>> {
        let mut misses = Vec::new();
        let spelling = |number: usize| {
            let mut interval = self.numbering.all(self.length);
            let mut next_digit = |_| {
                let (digit, part) = self.numbering.part_with(&interval, &(number as i128));
                interval = part;
                digit.as_u32()
            };
            Vec::from_iter((0..self.length).map(&mut next_digit))
        };
        let sides = &self.grid.sides;
        let spellings = Vec::from_iter((0..sides.iter().copied().max().unwrap_or(0)).map(spelling));
        let mut uses = super::support::Uses::new(&dfa);
        let outcome = each_cell(sides, |cell| {
            if let Err(stop) = meter.spend(STEPS_PER_CELL * self.length) {
                return ControlFlow::Break(Err(stop));
            }
            let mut state = StateId::START;
            let symbol_at = |place: usize| {
                self.alphabet
                    .symbol(cell.iter().map(|&index| spellings[index][place]))
            };
            for symbol in (0..self.length).map(symbol_at) {
                uses.add(state, symbol, 1);
                state = dfa.next(state, symbol);
            }
            if dfa.label(state) != label_of(self.grid.cells[self.grid.place(cell.iter().copied())])
            {
                misses.push(cell.to_vec());
            }
            match misses.len() <= MOST_SLIPS {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(Ok(None)),
            }
        });
        if let ControlFlow::Break(failure) = outcome {
            return failure;
        }
        let growth = least_growth(self.system)
            .isqrt()
            .max(self.system.radix() as usize);
        let guess = Guess {
            support: uses.fewest(),
            seen: corner.iter().product(),
            is_settled: corner
                .iter()
                .zip(sides)
                .all(|(seen, side)| seen * growth <= *side),
            automaton: Automaton::word(vec![Track::Number(self.system.clone()); sides.len()], dfa),
        };
        Ok(Some(Fit { guess, misses }))
    }
}
