//! Linear constraints in base `k`, built directly: the state is a carry (Boudet and Comon).
//!
//! The last digit of a symbol is solved for, so an equation never visits the symbols it rejects.

use super::{Direction, Range};
use crate::automata::{Alphabet, Dfa, Label, Symbol, explore};
use crate::base::meter::{Meter, MeteredResult};

pub(super) fn linear(
    base: u32,
    direction: Direction,
    coefficients: &[i64],
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::new(vec![base; coefficients.len()])?;
    let is_equation = range.low.is_some() && range.high.is_some();
    meter.reserve(alphabet.size() as usize / if is_equation { base as usize } else { 1 } * 48)?;
    let sums = Sums {
        base: base.into(),
        coefficients,
    };
    match direction {
        Direction::Msd => most_significant_first(alphabet, &sums, range, meter),
        Direction::Lsd => least_significant_first(alphabet, &sums, range, meter),
    }
}

struct Sums<'a> {
    base: i64,
    coefficients: &'a [i64],
}

impl Sums<'_> {
    /// Visits, in order, each choice of all digits but the last, with its first symbol and its weighted sum.
    fn for_each_prefix(
        &self,
        track: usize,
        symbol: Symbol,
        sum: i64,
        visit: &mut impl FnMut(Symbol, i64),
    ) {
        let symbol = symbol * self.base as Symbol;
        if track + 1 == self.coefficients.len() {
            return visit(symbol, sum);
        }
        for digit in 0..self.base {
            self.for_each_prefix(
                track + 1,
                symbol + digit as Symbol,
                sum + digit * self.coefficients[track],
                visit,
            );
        }
    }

    fn last(&self) -> i64 {
        self.coefficients[self.coefficients.len() - 1]
    }
}

fn ceiling(numerator: i64, denominator: i64) -> i64 {
    -(-numerator).div_euclid(denominator)
}

/// The state is the sum so far. Past the weight of the negative coefficients it can only grow, and likewise below.
fn most_significant_first(
    alphabet: Alphabet,
    sums: &Sums,
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let rising: i64 = sums
        .coefficients
        .iter()
        .map(|&coefficient| (-coefficient).max(0))
        .sum();
    let falling: i64 = -sums
        .coefficients
        .iter()
        .map(|&coefficient| coefficient.max(0))
        .sum::<i64>();
    let top = range
        .high
        .map_or(rising.max(range.low.unwrap_or(0)), |high| {
            high.max(rising - 1)
        });
    let bottom = range
        .low
        .map_or(falling.min(range.high.unwrap_or(0)), |low| {
            low.min(falling + 1)
        });
    let last = sums.last();
    explore(alphabet, 0i64, meter, |&carry, row| {
        sums.for_each_prefix(0, 0, carry * sums.base, &mut |symbol, sum| {
            let room_above = range.high.map(|_| top - sum);
            let room_below = range.low.map(|_| sum - bottom);
            let (ahead, behind) = if last > 0 {
                (room_above, room_below)
            } else {
                (room_below, room_above)
            };
            let first = behind.map_or(0, |room| ceiling(-room, last.abs()).max(0));
            let end = ahead.map_or(sums.base, |room| {
                (room.div_euclid(last.abs()) + 1).min(sums.base)
            });
            row.extend((first..end).map(|digit| {
                (
                    symbol + digit as Symbol,
                    (sum + digit * last).min(top).max(bottom),
                )
            }));
        });
        Ok(Label::from(range.contains(carry)))
    })
}

/// The state is the range in which the sum of the remaining digits must lie.
fn least_significant_first(
    alphabet: Alphabet,
    sums: &Sums,
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let base = sums.base;
    let last = sums.last();
    let all: Vec<i64> = (0..base).collect();
    let mut by_residue = vec![Vec::new(); base as usize];
    (0..base).for_each(|digit| by_residue[(digit * last).rem_euclid(base) as usize].push(digit));
    explore(alphabet, range, meter, |range, row| {
        sums.for_each_prefix(0, 0, 0, &mut |symbol, sum| {
            let exact = range.low.filter(|_| range.low == range.high);
            for &digit in exact.map_or(&all, |wanted| {
                &by_residue[(wanted - sum).rem_euclid(base) as usize]
            }) {
                let sum = sum + digit * last;
                let rest = Range {
                    low: range.low.map(|low| ceiling(low - sum, base)),
                    high: range.high.map(|high| (high - sum).div_euclid(base)),
                };
                if rest
                    .low
                    .zip(rest.high)
                    .is_none_or(|(low, high)| low <= high)
                {
                    row.push((symbol + digit as Symbol, rest));
                }
            }
        });
        Ok(Label::from(range.contains(0)))
    })
}
