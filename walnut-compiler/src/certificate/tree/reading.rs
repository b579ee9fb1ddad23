//! Converts a formula as it has been lowered to a typed tree, with names for its variables.
//!
//! Lowering has expanded the macros, calculated the constants, and written out the terms that
//! Walnut lacks. So a certificate is about the very formula that the evaluators were given.

use std::collections::BTreeMap;

use walnut_automata::numeration::SystemName;

use super::{Application, Formula, FreshNames, Predicate, Term};
use crate::base::diagnostic::{Result, fail};
use crate::logic::{self, Argument, FormulaKind, Piece, TermKind, Var, Variables};

/// The name under which the checker knows the automaton of an application.
pub(in crate::certificate) type Namer<'a> =
    &'a mut dyn FnMut(&logic::Application) -> Result<String>;

/// A hidden variable gets a name that no other has, and that is none of those `taken`.
pub(in crate::certificate) fn read_formula(
    formula: &logic::Formula,
    variables: &Variables,
    taken: &[String],
    namer: Namer,
) -> Result<Predicate> {
    let mut names = BTreeMap::new();
    let mut first_system = None;
    formula.visit(&mut |piece| {
        let (mentioned, system): (&[Var], _) = match piece {
            Piece::Term(logic::Term {
                kind: TermKind::Variable(variable),
                ..
            }) => (std::slice::from_ref(variable), None),
            Piece::Formula(formula) => match &formula.kind {
                FormulaKind::Quantified(_, bound, _) => (bound, None),
                FormulaKind::Compare { system, .. } => (&[], Some(system)),
                _ => (&[], None),
            },
            Piece::Application(application) => match application.arguments.first() {
                Some(Argument::Term(_, system)) => (&[], Some(system)),
                _ => (&[], None),
            },
            Piece::Term(_) => (&[], None),
        };
        first_system = first_system.or(system);
        for &variable in mentioned {
            names.extend(
                variables
                    .name(variable)
                    .map(|name| (variable, name.to_string())),
            );
        }
    });
    let mut reader = Reader {
        fresh: FreshNames::avoiding(names.values().chain(taken).cloned()),
        names,
        namer,
        conditions: Vec::new(),
    };
    // In most predicates the first system is the only one.
    let system =
        first_system.map_or_else(Predicate::default_system, |system| system.name().clone());
    Ok(reader.formula(formula, &system)?.under(&system))
}

struct Reader<'a> {
    names: BTreeMap<Var, String>,
    fresh: FreshNames,
    namer: Namer<'a>,
    /// The formulas that stand as arguments in the atom being read. `T[n<9]=1` means
    /// `n<9 & T[n]=1`, and has the condition `n<9`.
    conditions: Vec<Predicate>,
}

/// Each method gets the system that is `in_force` at the place of its result, and names another
/// only where that differs.
impl Reader<'_> {
    fn name(&mut self, variable: Var) -> String {
        let name = self.names.entry(variable);
        name.or_insert_with(|| self.fresh.like("v")).clone()
    }

    fn formula(&mut self, formula: &logic::Formula, in_force: &SystemName) -> Result<Formula> {
        let mut boxed = |operand| self.formula(operand, in_force).map(Box::new);
        Ok(match &formula.kind {
            FormulaKind::Not(operand) => Formula::Not(boxed(operand)?),
            FormulaKind::Reverse(operand) => Formula::Reverse(boxed(operand)?),
            FormulaKind::Quantified(quantifier, variables, body) => {
                let names = variables
                    .iter()
                    .map(|&variable| self.name(variable))
                    .collect();
                Formula::Quantified(*quantifier, names, Box::new(self.formula(body, in_force)?))
            }
            FormulaKind::Chain(first, links) => {
                let first = boxed(first)?;
                let links = links.iter().map(|(connective, operand)| {
                    Ok((*connective, self.formula(operand, in_force)?))
                });
                Formula::Chain(first, links.collect::<Result<_>>()?)
            }
            FormulaKind::Call(call) => {
                let call = Formula::Call(self.application(call, in_force)?);
                call.given(self.take_conditions(in_force))
            }
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => {
                let system = system.name();
                let (left, right) = (self.term(left, system)?, self.term(right, system)?);
                let atom = Formula::Compare(left, *comparison, right).in_system(system, in_force);
                atom.given(self.take_conditions(in_force))
            }
        })
    }

    fn take_conditions(&mut self, in_force: &SystemName) -> Vec<Formula> {
        let placed =
            |condition: Predicate| condition.formula.in_system(&condition.system, in_force);
        self.conditions.drain(..).map(placed).collect()
    }

    fn term(&mut self, term: &logic::Term, in_force: &SystemName) -> Result<Term> {
        Ok(match &term.kind {
            TermKind::Constant(value) => Term::Number(value.clone()),
            TermKind::Variable(variable) => Term::Variable(self.name(*variable)),
            TermKind::Letter(letter) => Term::Letter(self.application(letter, in_force)?),
            TermKind::Chain(first, steps) => {
                // Each operator calculates in its own system, on all that is to its left.
                let mut system = steps[0].system.name();
                let mut left = self.term(first, system)?;
                for step in steps {
                    left = left.in_system(system, step.system.name());
                    system = step.system.name();
                    left = left.then(step.operator, self.term(&step.operand, system)?);
                }
                left.in_system(system, in_force)
            }
        })
    }

    fn application(
        &mut self,
        application: &logic::Application,
        in_force: &SystemName,
    ) -> Result<Application> {
        let mut terms = Vec::new();
        for argument in application.arguments.iter() {
            terms.push(match argument {
                Argument::Term(term, system) => self
                    .term(term, system.name())?
                    .in_system(system.name(), in_force),
                Argument::Formula(formula) => self.condition(formula, in_force)?,
            });
        }
        Ok(Application::new(&(self.namer)(application)?, terms))
    }

    /// Keeps a formula that stands as an argument, and returns its variable.
    fn condition(&mut self, argument: &logic::Formula, in_force: &SystemName) -> Result<Term> {
        let outer = std::mem::take(&mut self.conditions);
        let formula = self.formula(argument, in_force)?;
        self.conditions = outer;
        let mut free = formula.free_variables().into_iter();
        let (Some(variable), None) = (free.next(), free.next()) else {
            fail!("a predicate that is an argument has more than one variable in its text");
        };
        self.conditions.push(formula.under(in_force));
        Ok(Term::Variable(variable))
    }
}
