//! What each digit of one track is worth.

use std::cell::RefCell;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::{Alphabet, Dfa, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{System, one_level_up};

use super::Scale;

/// A digit is worth as many numbers as there are valid strings that it skips. That depends on the digits before it, through
/// the state of the `tree` of valid strings, and on its *level*, which is how many are still to come.
pub(super) struct Spelling {
    /// It reads the most significant digit first.
    pub tree: Arc<Dfa>,
    /// A system with negative numbers does not count strings. Its digits multiply the weights of their places.
    signed: Option<Arc<System>>,
    /// For each level so far, the number of strings of that length from each state, or else the weight.
    sizes: RefCell<Vec<Vec<BigInt>>>,
}

pub(super) fn signed_weight(system: &System, level: usize, meter: &Meter) -> MeteredResult<BigInt> {
    let mut digits = vec![0; level + 1];
    digits[0] = 1;
    Ok(system
        .decode(&digits, meter)?
        .expect("the system is understood"))
}

impl Spelling {
    pub fn of(system: &Arc<System>) -> Spelling {
        let tree = match system.counted_strings().filter(|_| !system.has_negatives()) {
            Some(strings) => strings.clone(),
            None => Dfa::everything(Alphabet::single(system.radix())),
        };
        Spelling {
            signed: system.has_negatives().then(|| system.clone()),
            ..Spelling::counting(Arc::new(tree))
        }
    }

    /// The valid strings are those with a label.
    pub fn counting(tree: Arc<Dfa>) -> Spelling {
        Spelling {
            tree,
            signed: None,
            sizes: RefCell::default(),
        }
    }

    /// Makes the levels up to `last` available.
    pub fn extend(&self, last: usize, meter: &Meter) -> MeteredResult<()> {
        let sizes = &mut *self.sizes.borrow_mut();
        while sizes.len() <= last {
            meter.spend(self.tree.transitions() * (16 + sizes.len() / 16))?;
            sizes.push(match (&self.signed, sizes.last()) {
                (Some(system), _) => vec![signed_weight(system, sizes.len(), meter)?],
                (None, None) => self
                    .tree
                    .labels()
                    .iter()
                    .map(|&label| u8::from(label != 0).into())
                    .collect(),
                (None, Some(shorter)) => one_level_up(&self.tree, shorter),
            });
        }
        Ok(())
    }

    pub fn size(&self, state: StateId, level: usize) -> BigInt {
        self.sizes.borrow()[level][state].clone()
    }

    /// The states that the smaller digits lead to.
    pub fn skipped(&self, state: StateId, digit: Symbol) -> impl Iterator<Item = StateId> {
        let smaller = self
            .tree
            .row(state)
            .iter()
            .take_while(move |edge| edge.symbol < digit);
        smaller.map(|edge| edge.target)
    }

    pub fn worth(&self, state: StateId, digit: Symbol, level: usize) -> BigInt {
        let sizes = &self.sizes.borrow()[level];
        match self.tree.states() {
            1 => {
                &sizes[0]
                    * self
                        .tree
                        .row(state)
                        .partition_point(|edge| edge.symbol < digit)
            }
            _ => self
                .skipped(state, digit)
                .map(|target| &sizes[target])
                .sum(),
        }
    }

    /// The level from which on the sizes obey the recurrence of the system's `scale`.
    pub fn first_regular_level(&self, scale: &Scale, meter: &Meter) -> MeteredResult<usize> {
        let mut level = 0;
        loop {
            self.extend(level + scale.field.degree() * scale.period, meter)?;
            let mut states = self.tree.state_ids();
            if states.all(|state| scale.is_obeyed(level, |level| self.size(state, level))) {
                return Ok(level);
            }
            level += 1;
        }
    }
}
