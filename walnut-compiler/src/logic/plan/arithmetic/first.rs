//! Finds the solution that an automaton would list first, so that every route gives the same witness.
//!
//! That is the tuple with the fewest digits, and among those the least by its digits read together,
//! from the most significant place. The numbers that begin with given digits form an interval. So
//! the length, and then each digit in turn, is found by asking for a solution within intervals.

use num_bigint::BigInt;
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Prefixes, System};

use super::Solver;
use super::claim::Claim;
use super::unknowns::Unknown;
use crate::logic::plan::form::Affine;

/// The least and the greatest value of an unknown.
type Ends = [BigInt; 2];

impl Solver<'_> {
    /// The first values of the `unknowns` that satisfy `claim`, if each is written in its system.
    pub(super) fn first_solution(
        &mut self,
        claim: &Claim,
        unknowns: &[Unknown],
        systems: &[&System],
    ) -> MeteredResult<Option<Vec<BigInt>>> {
        let mut narrowing = Narrowing {
            solver: self,
            claim,
            unknowns,
            systems,
            best: Vec::new(),
        };
        if !narrowing.has_solution_within(&[])? {
            return Ok(None);
        }
        let length = narrowing.least_length()?;
        narrowing.choose_digits(length)?;
        Ok(Some(narrowing.best))
    }
}

struct Narrowing<'n, 'a> {
    solver: &'n mut Solver<'a>,
    claim: &'n Claim,
    unknowns: &'n [Unknown],
    systems: &'n [&'n System],
    /// The earliest solution so far.
    best: Vec<BigInt>,
}

impl<'n> Narrowing<'n, '_> {
    /// If there is a solution within these `ends`, it becomes the best.
    fn has_solution_within(&mut self, ends: &[Ends]) -> MeteredResult<bool> {
        let mut bounds = Vec::new();
        for (&unknown, [least, greatest]) in self.unknowns.iter().zip(ends) {
            let value = Affine::variable(unknown);
            bounds.extend([value.shifted(-least), value.shifted(-greatest).negated()]);
        }
        let Some(point) = self.solver.solve(self.claim, &bounds)? else {
            return Ok(false);
        };
        self.best = point.integers(self.unknowns);
        Ok(true)
    }

    /// The digits that the best solution has on a track, padded to at least `length`.
    fn digits(&self, track: usize, length: usize) -> MeteredResult<Vec<u32>> {
        let digits = self.systems[track].encode(&self.best[track], self.solver.meter)?;
        let digits = digits.expect("a solution is numbers of understood systems");
        Ok([vec![0; length.saturating_sub(digits.len())], digits].concat())
    }

    fn best_length(&self) -> MeteredResult<usize> {
        let mut length = 0;
        for track in 0..self.best.len() {
            length = self.digits(track, length)?.len();
        }
        Ok(length)
    }

    /// For each track the strings of this `length`, and the numbers that they spell.
    fn strings(&self, length: usize) -> MeteredResult<(Vec<Prefixes<'n>>, Vec<Ends>)> {
        let meter = self.solver.meter;
        let strings = self
            .systems
            .iter()
            .map(|system| Prefixes::new(system, length, meter));
        let strings: Vec<Prefixes> = strings.collect::<MeteredResult<_>>()?;
        let ends = strings.iter().map(|strings| strings.numbers(&[], meter));
        let ends = ends.collect::<MeteredResult<_>>()?;
        Ok((strings, ends))
    }

    fn least_length(&mut self) -> MeteredResult<usize> {
        let mut least_possible = 0;
        loop {
            let known = self.best_length()?;
            if least_possible == known {
                return Ok(known);
            }
            let middle = least_possible.midpoint(known);
            let (_, ends) = self.strings(middle)?;
            if !self.has_solution_within(&ends)? {
                least_possible = middle + 1;
            }
        }
    }

    fn choose_digits(&mut self, length: usize) -> MeteredResult<()> {
        let (strings, mut ends) = self.strings(length)?;
        for place in 0..length {
            for (track, strings) in strings.iter().enumerate() {
                self.choose_digit(track, place, length, strings, &mut ends)?;
            }
        }
        Ok(())
    }

    /// Makes the digit at `place` on one track as small as it can be, and narrows its `ends` to that.
    fn choose_digit(
        &mut self,
        track: usize,
        place: usize,
        length: usize,
        strings: &Prefixes,
        ends: &mut [Ends],
    ) -> MeteredResult<()> {
        let meter = self.solver.meter;
        let mut digits = self.digits(track, length)?;
        let prefix = digits[..place].to_vec();
        let numbers = |digit: u32| strings.numbers(&[&prefix, &[digit][..]].concat(), meter);
        let candidates = strings.digits_after(&prefix);
        meter.spend(candidates.len())?;
        let mut least_possible = 0;
        loop {
            let known = candidates.partition_point(|&digit| digit < digits[place]);
            if least_possible == known {
                ends[track] = numbers(digits[place])?;
                return Ok(());
            }
            let middle = least_possible.midpoint(known);
            // At a place of negative weight, the greater digit has the lesser numbers.
            let [first_least, first_greatest] = numbers(candidates[least_possible])?;
            let [last_least, last_greatest] = numbers(candidates[middle])?;
            ends[track] = [
                first_least.min(last_least),
                first_greatest.max(last_greatest),
            ];
            if self.has_solution_within(ends)? {
                digits = self.digits(track, length)?;
            } else {
                least_possible = middle + 1;
            }
        }
    }
}
