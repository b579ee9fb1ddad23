//! The automata for a system's arithmetic: linear constraints, addition, order and successor.
//!
//! Each method here picks the construction that suits the system's [`Rule`]. Formulas use the
//! adder, the order and the successor again and again, so those three are cached in the system.

use std::sync::{Arc, OnceLock};

use super::direction::{Direction, oriented};
use super::range::{MOST_BOUND, MOST_COEFFICIENT, Range};
use super::system::{Rule, System};
use super::{integer_base, order, recurrence};
use crate::automata::{Alphabet, Dfa, Padding, Symbol};
use crate::meter::{Meter, MeteredResult};

impl System {
    /// Accepts the tuples whose sum, weighted by `coefficients`, lies in `range`. It needs
    /// [`System::has_direct_arithmetic`].
    pub fn linear(&self, coefficients: &[i64], range: Range, meter: &Meter) -> MeteredResult<Dfa> {
        let mut bounds = range.low.into_iter().chain(range.high);
        assert!(bounds.all(|bound| bound.unsigned_abs() <= MOST_BOUND));
        assert!(
            coefficients
                .iter()
                .all(|coefficient| coefficient.unsigned_abs() <= MOST_COEFFICIENT)
        );
        let direction = self.direction();
        match &self.rule {
            Rule::Base(base) => {
                integer_base::linear(*base, direction, coefficients, range, meter)?.minimized(meter)
            }
            Rule::Recurrence(system) => {
                let msd = recurrence::linear(system, coefficients, range, meter)?;
                oriented(msd, direction, meter)
            }
            Rule::Counted(_) | Rule::Opaque => {
                unreachable!("a custom system comes with its automata")
            }
        }
    }

    /// Accepts `(x, y, x + y)`.
    pub fn adder(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        let build = || self.linear(&[1, 1, -1], Range::ZERO, meter);
        cached(&self.relations.adder, build)
    }

    /// Accepts `(x, y)` if `x < y`.
    pub fn less(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        let build = || self.linear(&[1, -1], Range::NEGATIVE, meter);
        cached(&self.relations.less, build)
    }

    /// Accepts `(x, x)`.
    pub fn equal(&self, meter: &Meter) -> MeteredResult<Dfa> {
        order::diagonal(&self.numbers(), meter)
    }

    /// Accepts `(x, x + 1)`.
    pub fn successor(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        let build = || match self.rule {
            Rule::Base(_) => self.linear(&[-1, 1], Range::only(1), meter),
            _ => order::successor(&*self.less(meter)?, meter),
        };
        cached(&self.relations.successor, build)
    }

    /// Accepts `(x, x)`, with the first track in the system of the same name that has no negative
    /// numbers. `None` unless this is a built-in system that has them.
    pub fn change_of_sign(&self, meter: &Meter) -> MeteredResult<Option<Dfa>> {
        match &self.rule {
            Rule::Recurrence(system) if self.has_negatives() => {
                let msd = recurrence::change_of_sign(system, meter)?;
                Ok(Some(oriented(msd, self.direction(), meter)?))
            }
            _ => Ok(None),
        }
    }

    /// Accepts one string with any padding. Its digits are given by their `positions` in
    /// [`System::digits`], most significant first.
    pub fn spelling(&self, positions: &[u32], meter: &Meter) -> MeteredResult<Dfa> {
        let zero = Symbol::from_index(self.digits().partition_point(|&digit| digit < 0));
        let padding = Padding {
            zero,
            end: self.direction().padded_end(),
        };
        let mut string: Vec<Symbol> = positions.iter().copied().map(Symbol::new).collect();
        if self.direction() == Direction::Lsd {
            string.reverse();
        }
        padding.only(&string, Alphabet::single(self.radix()), meter)
    }
}

/// A build that runs out of budget leaves the cell empty, so a later command can try again.
fn cached(
    cell: &OnceLock<Arc<Dfa>>,
    build: impl FnOnce() -> MeteredResult<Dfa>,
) -> MeteredResult<Arc<Dfa>> {
    if let Some(dfa) = cell.get() {
        return Ok(dfa.clone());
    }
    let dfa = build()?;
    Ok(cell.get_or_init(|| Arc::new(dfa)).clone())
}
