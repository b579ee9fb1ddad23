//! Evaluates a term or a formula at given integers, to fill a table of values.
//!
//! A term such as `2*n+T[n]` is computed on the integers themselves. A formula may have
//! quantifiers, so it is compiled to an automaton once, and the automaton is run on each tuple.

use std::cell::RefCell;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{System, Track, encoded, letter_of};

use super::formula::{Application, FormulaKind, TermKind, calculate};
use super::{Argument, Evaluator, Formula, Relation, Term, Var};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// What it costs to do one operation on small integers, or to read one symbol.
const STEPS_PER_OPERATION: usize = 10;

/// A value for each variable.
pub(crate) type Point = [(Var, BigInt)];

/// The least and the greatest value that a variable will have.
pub(crate) struct Bounds {
    pub variable: Var,
    pub least: BigInt,
    pub most: BigInt,
    /// Where the user has given them.
    pub span: Span,
}

pub(crate) struct Pointwise<'a> {
    evaluator: Evaluator<'a>,
    bounds: &'a [Bounds],
    /// The relation of each formula that has been met, by its address.
    relations: RefCell<FxHashMap<*const Formula, Relation>>,
}

impl<'a> Pointwise<'a> {
    /// Every free variable needs `bounds`.
    pub fn new(evaluator: Evaluator<'a>, bounds: &'a [Bounds]) -> Self {
        Pointwise {
            evaluator,
            bounds,
            relations: RefCell::default(),
        }
    }

    /// The conjunction of `formula` and the bounds. It has the same values in the table, and its
    /// automaton may be far smaller.
    pub fn restricted(&self, formula: Formula) -> Result<Formula> {
        let span = formula.span;
        let mut guards = Vec::new();
        for bounds in self.bounds {
            let Some(system) = sole_system(&formula, bounds.variable) else {
                continue;
            };
            check_is_number(bounds, &system)?;
            for (comparison, bound) in [
                (Comparison::AtLeast, &bounds.least),
                (Comparison::AtMost, &bounds.most),
            ] {
                let kind = FormulaKind::Compare {
                    left: Term::variable(bounds.variable, span),
                    comparison,
                    right: Term::constant(bound.clone(), span),
                    system: system.clone(),
                };
                guards.push((Connective::And, Formula { kind, span }));
            }
        }
        let kind = FormulaKind::Chain(Box::new(formula), guards);
        Ok(Formula { kind, span })
    }

    pub fn holds(&self, formula: &Formula, point: &Point) -> Result<bool> {
        Ok(self.truth(formula, point)?.0)
    }

    fn meter(&self) -> &Meter<'_> {
        self.evaluator.literal.operations.meter()
    }

    /// Whether the formula holds at `point`, and the values of the variables that it reads.
    fn truth(&self, formula: &Formula, point: &Point) -> Result<(bool, Vec<BigInt>)> {
        let address = std::ptr::from_ref(formula);
        if !self.relations.borrow().contains_key(&address) {
            let relation = self.relation_on_numbers(formula)?;
            self.relations.borrow_mut().insert(address, relation);
        }
        let relation = &self.relations.borrow()[&address];
        let value_of = |&variable: &Var| value_at(point, variable);
        let values: Vec<BigInt> = relation.variables.iter().map(value_of).collect();
        let input = encoded(&relation.tracks, &values, self.meter()).at(formula.span)?;
        let holds = input.is_some_and(|input| relation.dfa.run(input) != 0);
        Ok((holds, values))
    }

    pub fn relation_on_numbers(&self, formula: &Formula) -> Result<Relation> {
        let relation = self.evaluator.evaluate(formula)?;
        for bounds in self.bounds {
            if let Some(system) = relation.track(bounds.variable).and_then(Track::system) {
                check_is_number(bounds, system)?;
            }
        }
        let automaton = relation.automaton();
        Ok(Relation::on_numbers(
            &automaton,
            relation.variables,
            self.meter(),
        )?)
    }

    /// `None` where the term has no value.
    pub fn term(&self, term: &Term, point: &Point) -> Result<Option<BigInt>> {
        match &term.kind {
            TermKind::Constant(value) => Ok(Some(value.clone())),
            TermKind::Variable(variable) => Ok(Some(value_at(point, *variable))),
            TermKind::Letter(application) => self.letter(application, point).at(term.span),
            TermKind::Chain(first, steps) => {
                let mut left = self.term(first, point)?;
                for step in steps {
                    let Some((so_far, right)) = left.zip(self.term(&step.operand, point)?) else {
                        return Ok(None);
                    };
                    let divides =
                        matches!(step.operator, Arithmetic::Divide | Arithmetic::Remainder);
                    if divides && right.is_zero() {
                        return Ok(None);
                    }
                    let limbs = so_far.iter_u64_digits().len() * right.iter_u64_digits().len();
                    self.meter().spend(STEPS_PER_OPERATION + limbs)?;
                    left = Some(calculate(&so_far, step.operator, &right).at(term.span)?);
                }
                Ok(left)
            }
        }
    }

    fn letter(&self, application: &Application, point: &Point) -> Result<Option<BigInt>> {
        let mut indices = Vec::new();
        for argument in application.arguments.iter() {
            let Some(index) = self.index(argument, point)? else {
                return Ok(None);
            };
            indices.push(index);
        }
        let word = &application.automaton;
        let Some(input) = encoded(&self.tracks_of(application)?, &indices, self.meter())? else {
            return Ok(None);
        };
        self.meter().spend(STEPS_PER_OPERATION * input.len())?;
        Ok(letter_of(word.dfa.run(input)).map(BigInt::from))
    }

    /// The systems in which the indices are written. As in a predicate, a bare variable takes that
    /// of the word, and any other term the one in force.
    fn tracks_of(&self, application: &Application) -> Result<Vec<Track>> {
        let expected = &application.automaton.tracks;
        let track_of = |(argument, track): (&Argument, &Track)| match argument {
            Argument::Term(term, system)
                if !matches!(term.kind, TermKind::Variable(_)) || track.system().is_none() =>
            {
                Track::Number(system.clone())
            }
            _ => track.clone(),
        };
        let written: Vec<Track> = application
            .arguments
            .iter()
            .zip(expected)
            .map(track_of)
            .collect();
        if written != *expected {
            let operations = self.evaluator.literal.operations;
            for (expected, written) in expected.iter().zip(&written) {
                operations.check_track(None, expected, written, Some(&application.name))?;
            }
        }
        Ok(written)
    }

    /// A predicate as an index stands for its one variable, where it holds.
    fn index(&self, argument: &Argument, point: &Point) -> Result<Option<BigInt>> {
        let formula = match argument {
            Argument::Term(term, _) => return self.term(term, point),
            Argument::Formula(formula) => formula,
        };
        let (holds, values) = self.truth(formula, point)?;
        let [value] = &values[..] else {
            fail!(formula.span => "a predicate as an argument needs exactly one free variable");
        };
        Ok(holds.then(|| value.clone()))
    }
}

fn value_at(point: &Point, variable: Var) -> BigInt {
    let found = point.iter().find(|(other, _)| *other == variable);
    found.expect("every free variable has a value").1.clone()
}

fn check_is_number(bounds: &Bounds, system: &System) -> Result<()> {
    if !bounds.least.is_negative() || system.has_negatives() {
        return Ok(());
    }
    let message = format!(
        "this variable is in {}, which has no number {}",
        system.name(),
        bounds.least
    );
    let error = Diagnostic::error(message).at(bounds.span);
    Err(error.hinting("start its range at 0; only systems such as msd_neg_2 have negative numbers"))
}

/// The system of `variable`, if all its uses give it the same one, and that is known to spell
/// integers.
fn sole_system(formula: &Formula, variable: Var) -> Option<Arc<System>> {
    let mut uses = Uses {
        variable,
        tracks: Vec::new(),
    };
    uses.in_formula(formula)?;
    uses.tracks.dedup();
    match &uses.tracks[..] {
        [Track::Number(system)] if system.is_understood() => Some(system.clone()),
        _ => None,
    }
}

/// The track that each use gives to a variable. A method returns `None` if it meets a reversal,
/// which changes them.
struct Uses {
    variable: Var,
    tracks: Vec<Track>,
}

impl Uses {
    fn in_formula(&mut self, formula: &Formula) -> Option<()> {
        match &formula.kind {
            FormulaKind::Compare {
                left,
                right,
                system,
                ..
            } => {
                let track = Track::Number(system.clone());
                self.in_term(left, &track)?;
                self.in_term(right, &track)
            }
            FormulaKind::Call(application) => self.in_application(application),
            FormulaKind::Not(inner) | FormulaKind::Quantified(_, _, inner) => {
                self.in_formula(inner)
            }
            FormulaKind::Reverse(_) => None,
            FormulaKind::Chain(first, links) => {
                self.in_formula(first)?;
                links
                    .iter()
                    .try_for_each(|(_, operand)| self.in_formula(operand))
            }
        }
    }

    fn in_application(&mut self, application: &Application) -> Option<()> {
        let tracks = &application.automaton.tracks;
        for (argument, track) in application.arguments.iter().zip(tracks) {
            match argument {
                Argument::Term(term, _) => self.in_term(term, track)?,
                Argument::Formula(formula) => self.in_formula(formula)?,
            }
        }
        Some(())
    }

    /// The whole term is read on `track`.
    fn in_term(&mut self, term: &Term, track: &Track) -> Option<()> {
        match &term.kind {
            TermKind::Variable(variable) if *variable == self.variable => {
                self.tracks.push(track.clone())
            }
            TermKind::Constant(_) | TermKind::Variable(_) => {}
            TermKind::Letter(application) => self.in_application(application)?,
            TermKind::Chain(first, steps) => {
                self.in_term(first, &Track::Number(steps[0].system.clone()))?;
                for step in steps {
                    self.in_term(&step.operand, &Track::Number(step.system.clone()))?;
                }
            }
        }
        Some(())
    }
}
