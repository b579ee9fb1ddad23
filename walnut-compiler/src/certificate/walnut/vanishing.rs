//! Keeps the variables that Walnut would lose.
//!
//! A sentence inside a formula can absorb its neighbour: `(Et t<0) & i=i` is just false, and has no
//! track for `i`. Walnut refuses to quantify a variable without a track, and a definition would lose
//! an argument. So such a formula is replaced by `formula <=> i=i`. That says the same, and has the
//! track, since `<=>` absorbs nothing.
//!
//! Our evaluator predicts which variables vanish. A wrong prediction cannot make a false sentence
//! true, since the replacement is sound wherever it is made.

use std::collections::BTreeSet;

use walnut_automata::numeration::{SystemName, Track};

use crate::base::diagnostic::Result;
use crate::certificate::Certifier;
use crate::certificate::tree::{Formula, Predicate};
use crate::syntax::ast::{Connective, Quantifier};

impl Certifier<'_> {
    /// Keeps every quantified variable, and those of the `tracks`.
    pub(super) fn keep_variables(
        &self,
        predicate: &mut Predicate,
        tracks: &[(&String, &Track)],
    ) -> Result<()> {
        let Predicate { system, formula } = predicate;
        let kept = self.variables_with_tracks(formula, system)?;
        for &(variable, track) in tracks {
            if !kept.contains(variable) {
                let of_track = track.system().map_or(&*system, |of_track| of_track.name());
                let is_number = Formula::has_value(variable).in_system(of_track, system);
                formula.replace_with(|formula| formula.iff(is_number));
            }
        }
        Ok(())
    }

    /// Returns the free variables of `formula` that do not vanish, and keeps its quantified ones.
    fn variables_with_tracks(
        &self,
        formula: &mut Formula,
        in_force: &SystemName,
    ) -> Result<BTreeSet<String>> {
        match formula {
            Formula::Compare(..) | Formula::Call(_) => Ok(formula.free_variables()),
            Formula::Not(operand) | Formula::Reverse(operand) => {
                self.variables_with_tracks(operand, in_force)
            }
            Formula::InSystem(system, inner) => self.variables_with_tracks(inner, system),
            Formula::Quantified(quantifier, variables, body) => {
                let mut kept = self.variables_with_tracks(body, in_force)?;
                for variable in variables.iter() {
                    if kept.remove(variable) {
                        continue;
                    }
                    // Unlike `<=>`, `&` keeps invalid digits, as `E` does. If `&` absorbs the track,
                    // the body is false, and that Walnut accepts under `E`.
                    let connective = match quantifier {
                        Quantifier::Exists => Connective::And,
                        _ => Connective::Iff,
                    };
                    body.replace_with(|body| body.then(connective, Formula::has_value(variable)));
                }
                Ok(kept)
            }
            Formula::Chain(first, links) => self.variables_of_chain(first, links, in_force),
        }
    }

    fn variables_of_chain(
        &self,
        first: &mut Formula,
        links: &mut [(Connective, Formula)],
        in_force: &SystemName,
    ) -> Result<BTreeSet<String>> {
        let mut kept = self.variables_with_tracks(first, in_force)?;
        // The verdict of the chain so far, if an operand has absorbed the others.
        let mut absorbed = None;
        for position in 0..links.len() {
            let of_operand = self.variables_with_tracks(&mut links[position].1, in_force)?;
            let (connective, operand) = &links[position];
            let verdict_of = |formula: Formula| -> Result<Option<bool>> {
                Ok(self.evaluated(&formula.under(in_force))?.verdict())
            };
            let is_absorbed = match (
                absorbing(*connective),
                kept.is_empty(),
                of_operand.is_empty(),
            ) {
                (Some([on_the_left, _]), true, false) => {
                    let left = match (absorbed, &links[..position]) {
                        (Some(verdict), _) => Some(verdict),
                        (None, []) => verdict_of(first.clone())?,
                        (None, before) => {
                            verdict_of(Formula::Chain(Box::new(first.clone()), before.to_vec()))?
                        }
                    };
                    left == Some(on_the_left)
                }
                (Some([_, on_the_right]), false, true) => {
                    verdict_of(operand.clone())? == Some(on_the_right)
                }
                _ => false,
            };
            absorbed = is_absorbed.then_some(*connective != Connective::And);
            if is_absorbed {
                kept.clear();
            } else {
                kept.extend(of_operand);
            }
        }
        Ok(kept)
    }
}

/// The verdicts of the left and of the right operand that make the other operand irrelevant.
fn absorbing(connective: Connective) -> Option<[bool; 2]> {
    match connective {
        Connective::And => Some([false, false]),
        Connective::Or => Some([true, true]),
        Connective::Implies => Some([false, true]),
        Connective::Xor | Connective::Iff => None,
    }
}
