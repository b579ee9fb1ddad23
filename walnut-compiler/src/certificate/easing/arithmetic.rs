//! Sentences of pure arithmetic. They hold in every number system or in none, so they are stated in
//! base 2, where adders are smallest.

use super::sums::Sums;
use crate::base::diagnostic::Result;
use crate::certificate::tree::{Formula, Predicate};
use crate::certificate::trial::is_true;
use crate::commands::Run;
use crate::logic::Affine;

pub(super) struct Arithmetic<'a> {
    pub run: &'a Run<'a>,
    /// Each sentence need hold only where these do.
    pub assumptions: &'a [Formula],
}

impl Arithmetic<'_> {
    /// Says that the assumptions and the `premises` always imply the `conclusion`.
    pub fn sentence(&self, premises: &[Formula], conclusion: Formula) -> Predicate {
        let body = conclusion.assuming(self.assumptions.iter().chain(premises).cloned());
        Formula::for_all(body.free_variables(), body).under(&Predicate::default_system())
    }

    pub fn implies(&self, premises: &[Formula], conclusion: Formula) -> Result<bool> {
        is_true(self.run, &self.sentence(premises, conclusion))
    }

    /// The `bounds`, each of which is at least zero, without those that follow from the others.
    pub fn pruned(&self, mut bounds: Vec<Affine>, sums: &Sums) -> Result<Vec<Affine>> {
        for position in (0..bounds.len()).rev() {
            let mut others = sums.inequalities(&bounds);
            let candidate = others.remove(position);
            if self.implies(&others, candidate)? {
                bounds.remove(position);
            }
        }
        Ok(bounds)
    }
}
