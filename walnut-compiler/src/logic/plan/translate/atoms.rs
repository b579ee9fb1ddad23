//! Translates a comparison, and a call or a letter with its arguments.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, System, Track};

use super::terms::TranslatedTerm;
use super::translator::Refusal::Irregular;
use super::translator::{Translated, Translator, require};
use crate::logic::formula::{Application, FormulaKind};
use crate::logic::plan::form::{
    Affine, Annotation, Applied, ByAddress, Interval, LetterTerm, Node,
};
use crate::logic::{Argument, Formula};
use crate::syntax::ast::Comparison;

impl Translator<'_> {
    pub fn atom(&mut self, atom: &Formula) -> Translated<Node> {
        match &atom.kind {
            FormulaKind::Call(application) => match application.automaton.verdict() {
                Some(verdict) => Ok(Node::Constant(verdict)),
                None => self.applied(application).map(Node::Call),
            },
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => {
                let left = self.term(left)?;
                let right = self.term(right)?;
                self.comparison(left, *comparison, right, system)
            }
            _ => Err(Irregular),
        }
    }

    fn comparison(
        &mut self,
        left: TranslatedTerm,
        comparison: Comparison,
        right: TranslatedTerm,
        system: &Arc<System>,
    ) -> Translated<Node> {
        let difference = match (left, right) {
            (TranslatedTerm::Letters(left, _), TranslatedTerm::Letters(right, _)) => {
                return Ok(match (left, right) {
                    (LetterTerm::Constant(left), LetterTerm::Constant(right)) => {
                        Node::Constant(comparison.holds(&left, &right))
                    }
                    (left, right) => Node::Letters(Box::new([left, right]), comparison),
                });
            }
            (left, right) => self.sum(left, system)?.minus(&self.sum(right, system)?),
        };
        let lies_in = |range| Node::linear(system, &difference, &range);
        Ok(match comparison {
            Comparison::Equal => Node::is_zero(system, &difference),
            Comparison::Unequal => Node::is_zero(system, &difference).negated(),
            Comparison::Less => lies_in(Interval::at_most(-1)),
            Comparison::AtMost => lies_in(Interval::at_most(0)),
            Comparison::Greater => lies_in(Interval::at_least(1)),
            Comparison::AtLeast => lies_in(Interval::at_least(0)),
        })
    }

    pub fn applied(&mut self, application: &Application) -> Translated<Applied> {
        let mut terms = Vec::new();
        for argument in application.arguments.iter() {
            let Argument::Term(term, ambient) = argument else {
                return Err(Irregular);
            };
            terms.push((self.term(term)?, ambient));
        }
        let numeric = reading_numbers(&application.automaton, &terms)?;
        require(numeric.ignores_padding())?;
        let loose_tracks = numeric.loose_tracks(self.meter)?;
        let mut arguments: Vec<Affine> = Vec::new();
        for (position, (term, ambient)) in terms.into_iter().enumerate() {
            let track = &numeric.tracks[position];
            let system = track.system().expect("it reads numbers");
            if let TranslatedTerm::Variable(variable) = term
                && application.automaton.tracks[position] != *track
            {
                self.presumed.push((variable, track.clone()));
                arguments.push(Affine::variable(variable));
                continue;
            }
            match &term {
                TranslatedTerm::Variable(variable)
                    if !arguments.contains(&Affine::variable(*variable)) =>
                {
                    if loose_tracks.contains(&position) {
                        self.loose.push(*variable);
                    }
                }
                TranslatedTerm::Sum(..) => {}
                // A letter, a constant or a repeated variable is written in the system in force.
                _ => require(Arc::ptr_eq(ambient, system))?,
            }
            let sum = self.sum(term, system)?;
            if !system.has_negatives() {
                self.arguments.push(sum.clone());
            }
            arguments.push(sum);
        }
        let automaton = match loose_tracks {
            [] => numeric.clone(),
            _ => numeric.without_invalid(self.meter)?,
        };
        Ok(Applied {
            automaton: ByAddress(automaton),
            arguments,
            name: Annotation(application.name.as_str().into()),
        })
    }
}

/// `automaton`, with each track that is a set of symbols in the system of its argument. Each
/// argument comes with the system in force.
fn reading_numbers(
    automaton: &Arc<Automaton>,
    arguments: &[(TranslatedTerm, &Arc<System>)],
) -> Translated<Arc<Automaton>> {
    let mut tracks = automaton.tracks.clone();
    for (track, (term, ambient)) in tracks.iter_mut().zip(arguments) {
        if let Track::Symbols(symbols) = track {
            let system = match term {
                TranslatedTerm::Sum(_, system) => system,
                _ => ambient,
            };
            require(*system.digits() == **symbols)?;
            *track = Track::Number(system.clone());
        }
    }
    if tracks == automaton.tracks {
        return Ok(automaton.clone());
    }
    Ok(automaton.with_tracks(tracks))
}
