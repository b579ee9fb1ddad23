//! Systems that are defined by automata, which come from files or from the commands `ost` and
//! `numeration`.
//!
//! The automata could be anything, so we find out what they are:
//!
//! 1. If they equal those of the built-in system of the same name, that system is used.
//! 2. Otherwise we try to [prove](super::adder_proof) that the adder adds. Then the `n`-th valid
//!    string spells `n`.
//! 3. If that fails too, the system is *opaque*. Formulas still work in it, but are evaluated
//!    exactly as written, with no use of the laws of arithmetic.

use std::sync::Arc;

use super::adder_proof::adds_positions;
use super::direction::oriented;
use super::name::SystemName;
use super::order::radix_order;
use super::padding::with_any_padding;
use super::system::{Rule, System};
use crate::automata::{Alphabet, Dfa, Product, StateId, Truth};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::error::Result;

/// The automata that define a custom system, all in its direction.
pub struct SystemFiles {
    pub digits: Arc<[i32]>,
    /// `None` if every string is valid.
    pub valid: Option<Dfa>,
    /// Accepts `(x, y, x + y)`.
    pub adder: Dfa,
    /// Accepts `(x, y)` if `x < y`; `None` stands for the radix order.
    pub less: Option<Dfa>,
}

/// The same automata, minimal and cut to valid strings, so that equal systems have equal tables.
struct NormalForm {
    digits: Arc<[i32]>,
    valid: Option<Dfa>,
    adder: Dfa,
    less: Dfa,
    is_radix_ordered: bool,
}

impl NormalForm {
    fn of(files: SystemFiles, name: &SystemName, meter: &Meter) -> MeteredResult<NormalForm> {
        let radix = narrow::<u32>(files.digits.len());
        let everything = Dfa::everything(Alphabet::single(radix));
        let valid = files.valid.filter(|valid| *valid != everything);
        let cut = |dfa: Dfa| only_valid(dfa, valid.as_ref(), meter);

        let adder = cut(files.adder)?;
        let by_digits = cut(radix_order(radix, name.direction, meter)?)?;
        let given_order = files.less.map(cut).transpose()?;
        let is_radix_ordered = given_order.as_ref().is_none_or(|less| *less == by_digits);
        Ok(NormalForm {
            digits: files.digits,
            valid,
            adder,
            less: given_order.unwrap_or(by_digits),
            is_radix_ordered,
        })
    }

    fn describes(&self, built_in: &System, meter: &Meter) -> MeteredResult<bool> {
        let has_same_strings = *built_in.digits() == *self.digits
            && built_in.valid().map(Arc::as_ref) == self.valid.as_ref();
        if !has_same_strings || *built_in.adder(meter)? != self.adder {
            return Ok(false);
        }
        if built_in.has_negatives() {
            Ok(*built_in.less(meter)? == self.less)
        } else {
            // Every built-in system without negative numbers is in radix order.
            Ok(self.is_radix_ordered)
        }
    }
}

impl System {
    /// The system that `files` define. If they equal the built-in one of that name, it is returned
    /// instead, with its faster methods.
    pub fn from_files(name: &SystemName, files: SystemFiles, meter: &Meter) -> Result<System> {
        let form = NormalForm::of(files, name, meter)?;
        // Files may take a name that is an error for a built-in system, such as `msd_1`.
        if let Ok(Some(built_in)) = System::built_in(name, meter)
            && form.describes(&built_in, meter)?
        {
            return Ok(built_in);
        }
        let mut system = System::new(name, form.digits, Rule::Opaque, form.valid);
        system.relations.adder = Arc::new(form.adder).into();
        system.relations.less = Arc::new(form.less).into();

        // The proof is an induction along the radix order, which must start at the string of zeros.
        let starts_at_zero = system.digits()[0] == 0 && !system.has_negatives();
        if form.is_radix_ordered && starts_at_zero {
            system.rule = system.proved_rule(meter)?;
        }
        Ok(system)
    }

    /// [`Rule::Counted`] if the adder can be proved, and otherwise [`Rule::Opaque`].
    fn proved_rule(&self, meter: &Meter) -> MeteredResult<Rule> {
        // Some published systems leave out the empty string, which spells zero all the same.
        let valid = with_any_padding(&self.numbers(), self.padding(), meter)?;
        let adder = with_any_padding(&*self.adder(meter)?, self.padding(), meter)?;
        let is_zero_valid = valid.label(StateId::START) != 0;
        if !is_zero_valid {
            return Ok(Rule::Opaque);
        }
        let successor = self.successor(meter)?;
        if !adds_positions(&adder, &valid, &successor, meter)? {
            return Ok(Rule::Opaque);
        }
        Ok(Rule::Counted(oriented(valid, self.direction(), meter)?))
    }
}

/// Drops the strings of `dfa` that are not `valid` on every track, and minimizes.
fn only_valid(mut dfa: Dfa, valid: Option<&Dfa>, meter: &Meter) -> MeteredResult<Dfa> {
    if let Some(valid) = valid {
        for track in 0..dfa.alphabet().tracks() {
            dfa = Product::new(&dfa, valid, &[Some(track)], meter)?.boolean(Truth::AND)?;
        }
    }
    dfa.minimized(meter)
}
