//! All that is particular to Walnut as the checker.
//!
//! Before a formula becomes a step, it is restated for Walnut, from tree to tree. `dialect` removes
//! what Walnut 7 cannot read, and `guards` steers round the places where Walnut gives a formula
//! another meaning. Where no restatement helps, `obstacles` says why, and the command is named as
//! not checked. `repeat` has the commands that need no formula, and `unrepeatable` their obstacles.
//! At the end `home` writes the folder, and `printer` its formulas.

mod dialect;
mod guards;
mod home;
mod obstacles;
mod pattern;
mod printer;
mod repeat;
mod unrepeatable;
mod vanishing;

pub(super) use home::TITLE;
pub(super) use printer::starts_like_quantifier;
pub(super) use repeat::rules_of;
use walnut_automata::numeration::Track;

use super::Certifier;
use super::tree::{Formula, Predicate, Term};
use crate::base::diagnostic::{Result, abridged};
use crate::syntax::ItemKind;

impl Certifier<'_> {
    /// A predicate that means to Walnut what `original` means to us. Walnut gets all that it names.
    /// Its automaton is sure to have the `tracks`, each for its variable.
    pub(super) fn for_walnut(
        &mut self,
        original: &Predicate,
        tracks: &[(&String, &Track)],
    ) -> Result<Predicate> {
        self.provide_for(original)?;
        let mut predicate = original.clone();
        dialect::restate(&mut predicate, self.run.meter)?;
        self.guard(&mut predicate)?;
        self.keep_variables(&mut predicate, tracks)?;
        for atom in predicate.formula.atoms_mut() {
            if let Formula::Call(call) = atom {
                call.name = self.usable_name(ItemKind::Automaton, &call.name)?;
            }
        }
        for term in predicate.formula.all_terms() {
            if let Term::Number(value) = term
                && i32::try_from(value).is_err()
            {
                let constant = abridged(&value.to_string());
                self.leave_unchecked(format!(
                    "by Walnut 7, the constant {constant}; Walnut 8 takes it"
                ));
            }
        }
        Ok(predicate)
    }
}
