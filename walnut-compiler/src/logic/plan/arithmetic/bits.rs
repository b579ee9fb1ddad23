//! `and`, `or` and `xor` as arithmetic.
//!
//! The last two follow from the first, since `or(a,b) = a+b-and(a,b)` and `xor(a,b) = a+b-2*and(a,b)`.
//! A constant mask picks *fields* of bits, and a field is a remainder of a quotient.
//!
//! The `and` of two variables is a new unknown, of which at first only bounds are known. If a
//! solution gives it a wrong value, it is cut into the `and`s of two shorter fields, and the search
//! runs again. For a single bit the bounds are exact. So the cutting ends if the numbers are bounded,
//! and it is often needed only where the formula itself shifts them.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::claim::Claim;
use super::point::{Given, Point};
use crate::logic::plan::form::{Affine, Node};
use crate::syntax::ast::Bitwise;

/// What it costs to write down one field of a number.
const STEPS_PER_FIELD: usize = 400;

/// The `and`s of two variables in a formula.
#[derive(Default)]
pub(super) struct Bits {
    /// The value of each piece so far, by the numbers that its two fields spell and by their width.
    /// Without the width, a part of a piece could be taken for the whole.
    known: FxHashMap<([Affine; 2], Option<u64>), Affine>,
    /// The fields that have not been cut.
    pieces: Vec<Piece>,
    /// What holds of them for the true `and`.
    laws: Vec<Claim>,
    /// The exponents of the powers of 2 in the formula, which are the likeliest places for a cut.
    shifts: BTreeSet<u64>,
}

/// The bits from `low` on, and below `high` if that is given.
#[derive(Clone, Copy)]
struct Field {
    low: u64,
    high: Option<u64>,
}

/// Says that `value` is meant to be the `and` of this field of the two `operands`.
struct Piece {
    operands: [Affine; 2],
    field: Field,
    value: Affine,
}

impl Bits {
    pub fn of(formula: &Node) -> Bits {
        let mut shifts = BTreeSet::new();
        formula.for_each_sum(&mut |sum, _, _| {
            shifts.extend(sum.coefficients().filter_map(BigInt::trailing_zeros));
        });
        Bits {
            shifts,
            ..Bits::default()
        }
    }

    /// Where to cut a `field` in which the bit `wrong` is.
    fn cut(&self, Field { low, high }: Field, wrong: u64) -> u64 {
        let is_inside = |&&place: &&u64| low < place && high.is_none_or(|high| place < high);
        let above = self.shifts.range(wrong + 1..).find(is_inside);
        let below = self.shifts.range(..=wrong).rfind(is_inside);
        let middle = high.map_or(wrong + 1, |high| low.midpoint(high));
        above.or(below).map_or(middle, |&place| place)
    }
}

impl Solver<'_> {
    /// A sum that is the result of the `operation`, wherever neither operand is negative.
    pub(super) fn bitwise(
        &mut self,
        operation: Bitwise,
        operands: [Affine; 2],
    ) -> MeteredResult<Affine> {
        let total = operands[0].plus(&operands[1]);
        let both = match &operands {
            [number, mask] | [mask, number] if mask.terms.is_empty() => {
                self.masked(number, &mask.constant)?
            }
            _ => self.piece(operands, Field { low: 0, high: None })?,
        };
        Ok(match operation {
            Bitwise::And => both,
            Bitwise::Or => total.minus(&both),
            Bitwise::Xor => total.minus(&both).minus(&both),
        })
    }

    /// The sum of the fields of `number` in which `mask` has its runs of ones.
    fn masked(&mut self, number: &Affine, mask: &BigInt) -> MeteredResult<Affine> {
        let mut total = Affine::default();
        let mut rest = mask.abs();
        while let Some(low) = rest.trailing_zeros() {
            // The carry runs through the lowest ones.
            rest += power_of_two(low);
            let high = rest.trailing_zeros().expect("it has grown");
            rest -= power_of_two(high);
            let field = Field {
                low,
                high: Some(high),
            };
            total = total.plus_multiple(&power_of_two(low), &self.field(number, field)?);
        }
        Ok(total)
    }

    /// The number that the bits of a `field` spell.
    fn field(&mut self, number: &Affine, Field { low, high }: Field) -> MeteredResult<Affine> {
        self.meter.spend(STEPS_PER_FIELD + number.terms.len())?;
        let from_low = self.unknowns.divide(number, &power_of_two(low));
        Ok(match high {
            Some(high) => {
                let from_high = self.unknowns.divide(number, &power_of_two(high));
                from_low.minus(&from_high.times(&power_of_two(high - low)))
            }
            None => from_low,
        })
    }

    /// The value of the piece for this `field`, which is added unless an equal one is known.
    fn piece(&mut self, operands: [Affine; 2], field: Field) -> MeteredResult<Affine> {
        let left = self.field(&operands[0], field)?;
        let right = self.field(&operands[1], field)?;
        let width = field.high.map(|high| high - field.low);
        let keys = [[&left, &right], [&right, &left]].map(|pair| (pair.map(Affine::clone), width));
        if let Some(value) = self.bits.known.get(&keys[0]) {
            return Ok(value.clone());
        }
        let value = Affine::variable(self.unknowns.add_function_of(&operands));
        (self.bits.known).extend(keys.map(|key| (key, value.clone())));
        let mut bounds = vec![value.clone(), left.minus(&value), right.minus(&value)];
        let mut exceptions = Vec::new();
        match width {
            // The `or` of the two fields fits into the field too.
            Some(width) => {
                let or = left.plus(&right).minus(&value);
                bounds.push(or.opposite().shifted(power_of_two(width)));
            }
            None => exceptions.extend([left.opposite(), right.opposite()]),
        }
        let bounds = Claim::all(bounds.into_iter().map(Claim::at_least_zero));
        let exceptions = exceptions.into_iter().map(Claim::at_least_zero);
        (self.bits.laws).push(Claim::any([bounds].into_iter().chain(exceptions)));
        self.bits.pieces.push(Piece {
            operands,
            field,
            value: value.clone(),
        });
        Ok(value)
    }

    /// A point that satisfies `claim`, gives each `and` its true value, and makes each of the
    /// `assumptions` at least zero.
    pub(super) fn solve(
        &mut self,
        claim: &Claim,
        assumptions: &[Affine],
    ) -> MeteredResult<Option<Point>> {
        loop {
            self.meter.spend(self.bits.laws.len())?;
            let lawful = Claim::all(self.bits.laws.iter().chain([claim]).cloned());
            let Some(solution) = self.satisfy(&lawful, assumptions, &Given::nothing())? else {
                return Ok(None);
            };
            let mut point = solution.point;
            if !self.cut_a_wrong_piece(&mut point)? {
                return Ok(Some(point));
            }
        }
    }

    /// Returns whether there was one.
    fn cut_a_wrong_piece(&mut self, point: &mut Point) -> MeteredResult<bool> {
        for place in 0..self.bits.pieces.len() {
            let Some(wrong) = self.first_wrong_bit(&self.bits.pieces[place], point)? else {
                continue;
            };
            let piece = self.bits.pieces.remove(place);
            let Field { low, high } = piece.field;
            let cut = self.bits.cut(piece.field, wrong);
            let lower = Field {
                low,
                high: Some(cut),
            };
            let lower = self.piece(piece.operands.clone(), lower)?;
            let upper = self.piece(piece.operands, Field { low: cut, high })?;
            let excess = lower.plus_multiple(&power_of_two(cut - low), &upper);
            let excess = excess.minus(&piece.value);
            (self.bits.laws).extend([excess.negated(), excess].map(Claim::at_least_zero));
            return Ok(true);
        }
        Ok(false)
    }

    fn first_wrong_bit(&self, piece: &Piece, point: &mut Point) -> MeteredResult<Option<u64>> {
        let left = self.value(&piece.operands[0], point)?;
        let right = self.value(&piece.operands[1], point)?;
        let Field { low, high } = piece.field;
        // The call is false there, whatever the value.
        if high.is_none() && (left.is_negative() || right.is_negative()) {
            return Ok(None);
        }
        let mut expected = left & right;
        if let Some(high) = high {
            expected &= power_of_two(high) - 1;
        }
        let difference = (expected >> low) ^ self.value(&piece.value, point)?;
        Ok(difference.trailing_zeros().map(|bit| low + bit))
    }
}

fn power_of_two(exponent: u64) -> BigInt {
    BigInt::one() << exponent
}
