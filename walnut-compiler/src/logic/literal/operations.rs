//! The connectives and `E` on relations, with the checks that their tracks fit together.
//!
//! [`Relation`] itself assumes that a shared variable has the same digits on both sides. This is
//! where a formula that breaks that gets its error, and a doubtful one its warning.

use walnut_automata::automata::Truth;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{System, Track};

use super::Adder;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::logic::{MISREAD_DIGITS, Projector, Relation, Var, Variables, Warnings};
use crate::syntax::ast::Connective;

#[derive(Clone, Copy)]
pub(crate) struct Operations<'a> {
    pub projector: Projector<'a>,
    pub variables: &'a Variables,
    pub warnings: &'a Warnings,
}

pub(super) fn truth_table(connective: Connective) -> Truth {
    match connective {
        Connective::And => Truth::AND,
        Connective::Or => Truth::OR,
        Connective::Xor => Truth::XOR,
        Connective::Implies => Truth::IMPLIES,
        Connective::Iff => Truth::IFF,
    }
}

impl<'a> Operations<'a> {
    pub fn meter(&self) -> &'a Meter<'a> {
        self.projector.meter
    }

    pub(super) fn adder(&self, system: &'a std::sync::Arc<System>) -> Adder<'a> {
        Adder {
            system,
            projector: self.projector,
            variables: self.variables,
        }
    }

    pub(super) fn connect(
        &self,
        left: &Relation,
        connective: Connective,
        right: &Relation,
    ) -> Result<Relation> {
        self.check_systems(left, right)?;
        let relation = left.combine(truth_table(connective), right, self.meter())?;
        if connective == Connective::And {
            return Ok(relation);
        }
        // The other connectives can hold where an operand rejects, and so on invalid digits.
        Ok(relation.only_valid(self.meter())?)
    }

    pub(super) fn exists(&self, relation: &Relation, variables: &[Var]) -> MeteredResult<Relation> {
        let mut directions = relation.tracks.iter().filter_map(Track::direction);
        let first = directions.next();
        let is_mixed = directions.any(|other| Some(other) != first);
        if is_mixed && variables.iter().any(|&variable| relation.has(variable)) {
            let message = "this quantifies over a mix of msd and lsd tracks, \
                           where a value that needs more digits than the others can be missed";
            let hint = "bring the tracks into one direction with `reverse`";
            self.warnings
                .add(Diagnostic::warning(message).hinting(hint));
        }
        self.projector.project(relation, variables)
    }

    /// Two systems on one variable are an error if their digits differ, and otherwise a warning.
    pub fn check_systems(&self, left: &Relation, right: &Relation) -> Result<()> {
        self.check_tracks(left, right, None)
    }

    /// [`Operations::check_systems`] for the automaton `name` and what defines its arguments.
    pub(super) fn check_arguments(
        &self,
        name: &str,
        automaton: &Relation,
        arguments: &Relation,
    ) -> Result<()> {
        self.check_tracks(automaton, arguments, Some(name))
    }

    fn check_tracks(&self, left: &Relation, right: &Relation, callee: Option<&str>) -> Result<()> {
        for (variable, second) in right.columns() {
            if let Some(first) = left.track(variable).filter(|&first| first != second) {
                let name = self.variables.name(variable);
                self.check_track(name.as_deref(), first, second, callee)?;
            }
        }
        Ok(())
    }

    /// Checks one number that is on both tracks. The message calls it by the name of its
    /// `variable`, or else an input of the `callee`.
    pub(in crate::logic) fn check_track(
        &self,
        variable: Option<&str>,
        first: &Track,
        second: &Track,
        callee: Option<&str>,
    ) -> Result<()> {
        let subject = match (variable, callee) {
            (Some(name), _) => format!("`{name}`"),
            (None, Some(callee)) => format!("an input of {callee}"),
            (None, None) => "a term".to_string(),
        };
        let clash = format!("{subject} is in both {first} and {second}");
        let systems = first.system().zip(second.system());
        let hint = systems.map(|(first, second)| self.warnings.origins.hint(first, second));
        if first.digits() != second.digits() {
            let error = Diagnostic::error(format!("{clash}, whose digits differ"));
            return Err(error.with_hint(hint));
        }
        // A set of symbols means no number, so it agrees with any system of those digits.
        if let Some((first, second)) = systems.filter(|_| first != second) {
            self.warnings.add(match callee {
                Some(callee) => self.warnings.of_foreign_digits(callee, first, second),
                None => {
                    let message = format!("{clash}, {MISREAD_DIGITS}");
                    Diagnostic::warning(message).with_hint(hint)
                }
            });
        }
        Ok(())
    }
}
