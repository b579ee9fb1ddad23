//! Sentences of pure arithmetic. They hold in every number system or in none, so they are in base
//! 2.

use super::Certifier;
use super::easing::Assumption;
use super::printer::quantified;
use super::sums::Sums;
use crate::base::diagnostic::Result;
use crate::logic::Affine;

/// Each sentence need hold only under the assumptions.
pub(super) struct Arithmetic<'a> {
    pub certifier: &'a Certifier<'a>,
    pub assumptions: &'a [Assumption],
}

impl Arithmetic<'_> {
    pub fn sentence(&self, premises: &[String], conclusion: &str) -> Result<String> {
        let assumed = self.assumptions.iter().map(|own| own.text.clone());
        let premises: Vec<String> = assumed.chain(premises.iter().cloned()).collect();
        let body = match premises.is_empty() {
            true => conclusion.to_string(),
            false => format!("({}) => ({conclusion})", premises.join(" & ")),
        };
        let tree = self.certifier.parse(&body)?;
        let variables: Vec<String> = tree.root.free_names();
        Ok(format!("?msd_2 {}", quantified('A', &variables, &body)))
    }

    pub fn implies(&self, premises: &[String], conclusion: &str) -> Result<bool> {
        self.certifier
            .is_true(&self.sentence(premises, conclusion)?)
    }

    /// Without those that follow from the others.
    pub fn pruned(&self, mut bounds: Vec<Affine>, sums: &Sums) -> Result<Vec<Affine>> {
        for position in (0..bounds.len()).rev() {
            let mut others: Vec<String> =
                bounds.iter().map(|bound| sums.bound_text(bound)).collect();
            let own = others.remove(position);
            if self.implies(&others, &own)? {
                bounds.remove(position);
            }
        }
        Ok(bounds)
    }
}
