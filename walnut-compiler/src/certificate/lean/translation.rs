//! Says in Lean what a lowered formula says. Nothing checks this, which is why the statement is short enough to read.
//!
//! An atom is false where a difference in it would be negative, while Lean's stops at 0. So the atom gets a guard,
//! unless the arithmetic around it implies that.

use std::sync::Arc;

use num_traits::Signed;
use rustc_hash::FxHashMap;
use walnut_automata::numeration::System;

use super::Writer;
use super::blocks::assuming;
use super::syntax::{Connective, Domain, Formula, SystemId, Term, Variable, distinct};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::tree;
use crate::certificate::trial::is_true;
use crate::logic::{self, Argument, FormulaKind, TermKind, Var};
use crate::syntax::ast::{self, Arithmetic, Comparison, Quantifier};

/// Whether this one node may stand in a sum of variables.
pub(super) fn is_linear(term: &Term) -> bool {
    match term {
        Term::Number(value) => !value.is_negative(),
        Term::Variable(_) | Term::Apply(Arithmetic::Add | Arithmetic::Subtract, _) => true,
        Term::Apply(Arithmetic::Multiply, operands) => operands
            .iter()
            .any(|operand| matches!(operand, Term::Number(_))),
        _ => false,
    }
}

/// The names of variables keep their order, in which the planner gives its tracks.
fn tree_name(variable: Variable) -> String {
    format!("x{:09}", variable.number)
}

/// For the planner. The term has no letter.
pub(super) fn to_tree(term: &Term) -> tree::Term {
    match term {
        Term::Number(value) => tree::Term::Number(value.clone()),
        Term::Variable(variable) => tree::Term::Variable(tree_name(*variable)),
        Term::Apply(operator, operands) => {
            to_tree(&operands[0]).then(*operator, to_tree(&operands[1]))
        }
        _ => unreachable!("it is arithmetic"),
    }
}

/// A comparison without letters, or the negation of one.
pub(super) fn bound_to_tree(bound: &Formula) -> tree::Formula {
    let (comparison, sides) = match bound {
        Formula::Compare(comparison, _, sides) => (*comparison, sides),
        Formula::Not(atom) if let Formula::Compare(comparison, _, sides) = &**atom => {
            (comparison.negated(), sides)
        }
        _ => unreachable!("it is a bound"),
    };
    tree::Formula::compare(to_tree(&sides[0]), comparison, to_tree(&sides[1]))
}

/// The term has only `known` variables.
pub(super) fn from_tree(term: &tree::Term, known: &[Variable]) -> Term {
    match term {
        tree::Term::Number(value) => Term::Number(value.clone()),
        tree::Term::Variable(name) => (*known
            .iter()
            .find(|known| tree_name(**known) == *name)
            .expect("it is known"))
        .into(),
        tree::Term::Chain(first, links) => links
            .iter()
            .fold(from_tree(first, known), |left, (operator, right)| {
                left.then(*operator, from_tree(right, known))
            }),
        _ => unreachable!("it is arithmetic"),
    }
}

pub(super) fn bound_from_tree(bound: &tree::Formula, known: &[Variable]) -> Formula {
    let tree::Formula::Compare(left, comparison, right) = bound else {
        unreachable!("it is a comparison")
    };
    Formula::compare(from_tree(left, known), *comparison, from_tree(right, known))
}

fn is_difference(term: &Term) -> bool {
    matches!(term, Term::Apply(Arithmetic::Subtract, _))
}

pub(super) struct Translator<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    variables: FxHashMap<Var, Variable>,
    /// What the user calls each, in the order of their numbers.
    wishes: Vec<(Variable, String)>,
    /// The formulas that stand as arguments in the atom being read.
    conditions: Vec<Formula>,
}

impl<'w, 'a> Translator<'w, 'a> {
    pub fn new(writer: &'w mut Writer<'a>) -> Self {
        Translator {
            writer,
            variables: FxHashMap::default(),
            wishes: Vec::new(),
            conditions: Vec::new(),
        }
    }

    /// A variable that stands for none of the formula's.
    pub fn new_variable(&mut self, wish: &str, system: SystemId) -> Variable {
        let variable = Variable {
            number: self.wishes.len(),
            system,
        };
        self.wishes.push((variable, wish.to_string()));
        variable
    }

    pub fn variable(&mut self, variable: Var, system: SystemId) -> Result<Variable> {
        if !self.variables.contains_key(&variable) {
            let name = self.writer.prover.run.variables.name(variable);
            let new = self.new_variable(name.as_deref().unwrap_or("v"), system);
            self.variables.insert(variable, new);
        }
        match self.variables[&variable] {
            known if known.system == system => Ok(known),
            _ => fail!("it reads the digits of one variable in two systems"),
        }
    }

    /// The names for the statement. Two variables share one only if neither is free where the other is bound.
    pub fn names(&self, formula: &Formula) -> FxHashMap<Variable, String> {
        let symbols = &self.writer.prover.proof.symbols;
        let mut names: FxHashMap<Variable, String> = FxHashMap::default();
        let bound = Vec::from_iter(formula.parts().filter_map(|part| match part {
            Formula::Exists(variable, _) | Formula::All(variable, _) => {
                Some((*variable, part.free_variables()))
            }
            _ => None,
        }));
        let free = Vec::from_iter(
            self.wishes
                .iter()
                .map(|wish| wish.0)
                .filter(|variable| bound.iter().all(|other| other.0 != *variable)),
        );
        let in_scope = free.iter().map(|&variable| (variable, free.clone()));
        for (variable, others) in in_scope.chain(bound) {
            let taken = Vec::from_iter(
                others
                    .iter()
                    .filter(|&&other| other != variable)
                    .filter_map(|other| names.get(other).cloned()),
            );
            let name = symbols.free_name(&self.wishes[variable.number].1, &taken);
            names.entry(variable).or_insert(name);
        }
        names
    }

    pub fn formula(&mut self, formula: &logic::Formula) -> Result<Formula> {
        let unguarded = self.unguarded(formula)?;
        self.guarded(&unguarded, &[])
    }

    fn unguarded(&mut self, formula: &logic::Formula) -> Result<Formula> {
        self.writer.prover.run.meter.spend(100)?;
        Ok(match &formula.kind {
            FormulaKind::Not(operand) => self.unguarded(operand)?.not(),
            FormulaKind::Reverse(_) => {
                fail!("it reverses digits, and a statement is about numbers")
            }
            FormulaKind::Quantified(quantifier, bound, body) => {
                let body = self.unguarded(body)?;
                let variables = Vec::from_iter(
                    bound
                        .iter()
                        .filter_map(|variable| self.variables.remove(variable)),
                );
                match quantifier {
                    Quantifier::Exists => body.exists(&variables),
                    Quantifier::All => body.for_all(&variables),
                    Quantifier::Infinitely
                        if variables.len() < bound.len()
                            || variables
                                .iter()
                                .any(|other| other.system != variables[0].system) =>
                    {
                        fail!(
                            "its `I` has a variable that is not used, or two in different systems"
                        )
                    }
                    Quantifier::Infinitely => {
                        let bound = self.new_variable("bound", variables[0].system);
                        let is_beyond = variables
                            .iter()
                            .rev()
                            .map(|&variable| Formula::less(bound, variable))
                            .reduce(|rest, one| one.or(rest));
                        body.given(is_beyond).exists(&variables).for_all(&[bound])
                    }
                }
            }
            FormulaKind::Chain(first, links) => {
                let mut operands = vec![self.unguarded(first)?];
                for (_, operand) in links {
                    operands.push(self.unguarded(operand)?);
                }
                chain(operands, &Vec::from_iter(links.iter().map(|link| link.0)))
            }
            FormulaKind::Call(call) => {
                let (systems, arguments) = self.arguments(call)?;
                let call = Formula::Call(self.writer.predicate(call, &systems)?, arguments);
                call.given(std::mem::take(&mut self.conditions))
            }
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => {
                let sides = [self.term(left, system)?, self.term(right, system)?];
                let domain = self.domain(&sides)?;
                Formula::Compare(*comparison, domain, sides)
                    .given(std::mem::take(&mut self.conditions))
            }
        })
    }

    /// That in which some terms are calculated and compared.
    pub fn domain(&self, terms: &[Term]) -> Result<Domain> {
        fn outside_indices(term: &Term) -> Vec<&Term> {
            let inside = if let Term::Apply(_, operands) = term {
                &operands[..]
            } else {
                &[]
            };
            inside
                .iter()
                .flat_map(outside_indices)
                .chain([term])
                .collect()
        }
        let words = &self.writer.prover.proof.symbols.words;
        let is_negative = |term: &Term| match term {
            Term::Number(value) => value.is_negative(),
            Term::Letter(word, _) => words[*word].is_signed(),
            _ => false,
        };
        let parts = Vec::from_iter(terms.iter().flat_map(outside_indices));
        if terms.iter().all(|term| term.number_variable().is_none()) {
            return Ok(
                if parts
                    .iter()
                    .any(|part| is_negative(part) || is_difference(part))
                {
                    Domain::Integers
                } else {
                    Domain::Naturals
                },
            );
        }
        self.check_natural(&parts, is_negative)
            .map(|()| Domain::Naturals)
    }

    /// A term of letters is calculated over the integers even beside a variable, so no part of it may be negative.
    fn check_natural(&self, parts: &[&Term], is_negative: impl Fn(&Term) -> bool) -> Result<()> {
        let may_dip = |part: &Term| {
            matches!(part, Term::Apply(..))
                && part.number_variable().is_none()
                && part.operands().iter().any(is_difference)
        };
        if parts.iter().any(|part| is_negative(part) || may_dip(part)) {
            fail!(
                "it calculates with a letter or a constant that can be negative, where Lean needs a natural number"
            );
        }
        Ok(())
    }

    pub fn term(&mut self, term: &logic::Term, system: &Arc<System>) -> Result<Term> {
        Ok(match &term.kind {
            TermKind::Constant(value) => Term::Number(value.clone()),
            TermKind::Variable(variable) => {
                let system = self.writer.prover.system(system)?;
                self.variable(*variable, system)?.into()
            }
            TermKind::Letter(letter) => {
                let (systems, indices) = self.arguments(letter)?;
                Term::Letter(self.writer.applied_word(letter, &systems)?, indices)
            }
            TermKind::Chain(first, steps) => {
                let mut left = self.term(first, &steps[0].system)?;
                for step in steps {
                    left = left.then(step.operator, self.term(&step.operand, &step.system)?);
                }
                let systems = distinct(
                    left.parts()
                        .into_iter()
                        .filter_map(Term::number_variable)
                        .map(|variable| variable.system),
                );
                if let Some(variable) = left.number_variable()
                    && (variable.system != self.writer.prover.system(system)?
                        || systems.len() > 1
                            && left
                                .parts()
                                .iter()
                                .all(|part| !matches!(part, Term::Letter(..))))
                {
                    fail!("it reads the digits of one term in two systems");
                }
                left
            }
        })
    }

    fn arguments(
        &mut self,
        application: &logic::Application,
    ) -> Result<(Vec<SystemId>, Vec<Term>)> {
        let automaton = logic::with_systems_of(&application.arguments, &application.automaton);
        let systems = self.writer.systems_of(&automaton, &application.name)?;
        let mut terms = Vec::new();
        for ((argument, &system), track) in application
            .arguments
            .iter()
            .zip(&systems)
            .zip(&automaton.tracks)
        {
            terms.push(match argument {
                Argument::Term(term, written) if self.writer.prover.system(written)? == system => {
                    self.term(term, track.system().expect("it has one"))?
                }
                Argument::Term(..) => {
                    fail!("it gives {} digits of another system", application.name)
                }
                Argument::Formula(condition) => {
                    let outer = std::mem::take(&mut self.conditions);
                    let formula = self.unguarded(condition)?;
                    self.conditions = [outer, vec![formula]].concat();
                    let [variable] = Vec::from_iter(condition.free_variables())[..] else {
                        fail!(
                            "a predicate that is an argument has more than one variable in its text"
                        );
                    };
                    self.variable(variable, system)?.into()
                }
            });
            // An index is a natural number, as if it stood beside a variable.
            self.domain(&[
                terms[terms.len() - 1].clone(),
                Variable { number: 0, system }.into(),
            ])?;
        }
        Ok((systems, terms))
    }

    /// Gives each atom the guards of its differences, but for those that the `assumptions` imply.
    fn guarded(&self, formula: &Formula, assumptions: &[Formula]) -> Result<Formula> {
        // A bound with a difference needs a guard itself, so it cannot stand in for one.
        let with = |formula: &Formula| {
            Vec::from_iter(
                assuming(assumptions, formula)
                    .into_iter()
                    .filter(|bound| !bound.all_terms().any(is_difference)),
            )
        };
        Ok(match formula {
            Formula::Not(operand) => self.guarded(operand, assumptions)?.not(),
            Formula::Exists(variable, body) => {
                self.guarded(body, assumptions)?.exists(&[*variable])
            }
            Formula::All(variable, body) => self.guarded(body, assumptions)?.for_all(&[*variable]),
            Formula::Joined(connective, operands) => {
                let [left, right] = &**operands;
                let for_left = if *connective == Connective::And {
                    with(right)
                } else {
                    assumptions.to_vec()
                };
                let for_right = if matches!(connective, Connective::And | Connective::Implies) {
                    with(left)
                } else {
                    assumptions.to_vec()
                };
                self.guarded(left, &for_left)?
                    .joined(*connective, self.guarded(right, &for_right)?)
            }
            atom => {
                let mut guards = Vec::new();
                for guard in guards_of(atom) {
                    if !self.follows(&guard, &[assumptions, &guards].concat())? {
                        guards.push(guard);
                    }
                }
                atom.clone().given(guards)
            }
        })
    }

    fn follows(&self, guard: &Formula, assumptions: &[Formula]) -> Result<bool> {
        if !super::blocks::is_bound(guard) {
            return Ok(false);
        }
        let claim = bound_to_tree(guard).assuming(
            assumptions
                .iter()
                .filter(|bound| super::blocks::is_bound(bound))
                .map(bound_to_tree),
        );
        is_true(
            self.writer.prover.run,
            &tree::Formula::for_all(claim.free_variables(), claim)
                .under(&tree::Predicate::default_system()),
        )
    }
}

/// Says of each difference of natural numbers in `atom` that it is not negative, the inner ones first.
pub(super) fn guards_of(atom: &Formula) -> Vec<Formula> {
    fn natural_parts(term: &Term, domain: Domain) -> Vec<&Term> {
        match (term, domain) {
            (Term::Apply(_, operands), Domain::Integers) => operands
                .iter()
                .flat_map(|operand| natural_parts(operand, domain))
                .collect(),
            _ => term.parts(),
        }
    }
    let domain = if let Formula::Compare(_, domain, _) = atom {
        *domain
    } else {
        Domain::Naturals
    };
    let differences = atom
        .terms()
        .iter()
        .flat_map(|term| natural_parts(term, domain))
        .filter(|part| is_difference(part));
    distinct(differences.map(|difference| {
        Formula::compare(
            &difference.operands()[1],
            Comparison::AtMost,
            &difference.operands()[0],
        )
    }))
}

/// Connectives are applied from the left. A run of `∧` or of `∨` is grouped from the right, where Lean needs no parentheses.
fn chain(mut operands: Vec<Formula>, connectives: &[ast::Connective]) -> Formula {
    let mut right = operands.pop().expect("there is one more than connectives");
    let Some(&last) = connectives.last() else {
        return right;
    };
    let joined = |left: Formula, right: Formula| match last {
        ast::Connective::And => left.and(right),
        ast::Connective::Or => left.or(right),
        ast::Connective::Implies => left.implies(right),
        ast::Connective::Iff => left.iff(right),
        ast::Connective::Xor => left.iff(right).not(),
    };
    let mut earlier = &connectives[..connectives.len() - 1];
    while let [before @ .., same] = earlier
        && *same == last
        && matches!(last, ast::Connective::And | ast::Connective::Or)
    {
        right = joined(operands.pop().expect("it has a left side"), right);
        earlier = before;
    }
    joined(chain(operands, earlier), right)
}
