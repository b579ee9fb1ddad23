//! The proof that an adder adds (see "Adders" in `docs/proofs.md`).
//!
//! List the valid strings of one length in order. Write `0` for the first, which is all zeros, and
//! `y + 1` for the one after `y`. Three laws are checked of the adder's relation `A`:
//!
//! 1. `A(x, 0, z)` exactly if `x = z`;
//! 2. never `A(x, y + 1, 0)`;
//! 3. `A(x, y + 1, z + 1)` exactly if `A(x, y, z)`.
//!
//! Adding positions in the list obeys them, and no other relation does, by induction on `y`. Law 1
//! fixes `A` where `y` is 0. Every `z` is either 0 or a successor, so laws 2 and 3 fix `A` at
//! `y + 1` once it is fixed at `y`. Automata read strings of every length, so one check of each
//! law covers all numbers.

use super::order::diagonal;
use super::system::ZERO_SYMBOL;
use crate::automata::{Dfa, Label, Product, StateId, Truth, explore};
use crate::meter::{Meter, MeteredResult};

/// The tracks of an adder.
const X: usize = 0;
const Y: usize = 1;
const Z: usize = 2;

/// Whether `adder` accepts exactly the `(x, y, z)` whose positions among the valid strings add up.
///
/// The adder must accept only valid strings, since the laws say nothing of others. The string of
/// zeros must be valid, and must be the first in the order that `successor` steps through.
pub(super) fn adds_positions(
    adder: &Dfa,
    valid: &Dfa,
    successor: &Dfa,
    meter: &Meter,
) -> MeteredResult<bool> {
    debug_assert_eq!(adder.alphabet().tracks(), 3);
    debug_assert_ne!(valid.label(StateId::START), 0, "zero is valid");
    let zero = explore(valid.alphabet().clone(), (), meter, |_, row| {
        row.push((ZERO_SYMBOL, ()));
        Ok(Label::from(true))
    })?;
    Ok(adding_zero_changes_nothing(adder, valid, &zero, meter)?
        && only_adding_zero_gives_zero(adder, &zero, meter)?
        && commutes_with_successor(adder, successor, meter)?)
}

/// Law 1: `A(x, y, z) & y = 0` is the same relation as `x = z & y = 0`.
fn adding_zero_changes_nothing(
    adder: &Dfa,
    valid: &Dfa,
    zero: &Dfa,
    meter: &Meter,
) -> MeteredResult<bool> {
    let adds_zero = and(adder, zero, &[Some(Y)], meter)?;
    // Both sides get the tracks x, z, y.
    let found = adds_zero.permuted(&[X, Z, Y], meter)?.minimized(meter)?;
    let expected = and(&diagonal(valid, meter)?, zero, &[None], meter)?;
    Ok(found == expected)
}

/// Law 2: nothing satisfies `A(x, y, z) & z = 0 & y != 0`. The valid `y` other than 0 are exactly
/// the successors.
fn only_adding_zero_gives_zero(adder: &Dfa, zero: &Dfa, meter: &Meter) -> MeteredResult<bool> {
    let gives_zero = and(adder, zero, &[Some(Z)], meter)?;
    let beside_zero = Product::new(&gives_zero, zero, &[Some(Y)], meter)?;
    let has_counterexample = beside_zero.satisfiable(Truth::AND_NOT)?;
    Ok(!has_counterexample)
}

/// Law 3: wherever `y` and `z` have successors, `A(x, y, z)` and `A(x, y + 1, z + 1)` agree.
fn commutes_with_successor(adder: &Dfa, successor: &Dfa, meter: &Meter) -> MeteredResult<bool> {
    // The tracks are y, y + 1, z, z + 1, and the adder appends x.
    let steps = and(successor, successor, &[None, None], meter)?;
    let before_step = and(&steps, adder, &[None, Some(0), Some(2)], meter)?;
    let after_step = and(&steps, adder, &[None, Some(1), Some(3)], meter)?;
    Ok(before_step == after_step)
}

/// The conjunction, with tracks `shared` as in [`Product::new`]. It is minimal and canonically
/// numbered, so two of them are equal as tables exactly if they accept the same strings.
fn and(left: &Dfa, right: &Dfa, shared: &[Option<usize>], meter: &Meter) -> MeteredResult<Dfa> {
    let both = Product::new(left, right, shared, meter)?.boolean(Truth::AND)?;
    both.minimized(meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeration::{Range, System, SystemName};

    /// Whether `x + y_factor * y - z = constant` passes for the adder of a system.
    fn is_proved(system: &str, y_factor: i64, constant: i64) -> bool {
        let meter = &Meter::default();
        let system = System::built_in(&SystemName::parse(system), meter);
        let system = system.unwrap().unwrap();
        let adder = system.linear(&[1, y_factor, -1], Range::only(constant), meter);
        let successor = system.successor(meter).unwrap();
        adds_positions(&adder.unwrap(), &system.numbers(), &successor, meter).unwrap()
    }

    #[test]
    fn only_addition_is_proved() {
        for system in ["msd_2", "lsd_3", "msd_fib"] {
            assert!(is_proved(system, 1, 0));
            assert!(!is_proved(system, 1, 1), "breaks law 1");
            assert!(!is_proved(system, -1, 0), "breaks law 2");
            assert!(!is_proved(system, 2, 0), "breaks law 3");
        }
    }
}
