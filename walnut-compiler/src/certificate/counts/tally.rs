//! Writes a count as a sum of multiples of the sizes of sets, each given by a formula.
//!
//! A term `t` is the size of `{u: u<t}`, a product is the size of a set of pairs, and a sum over a range
//! adds the variables of that range to the tuples.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::numeration::{Automaton, System};

use super::NO_COUNTS;
use crate::base::diagnostic::{Result, Span, fail};
use crate::certificate::Certifier;
use crate::certificate::files::kind_of;
use crate::certificate::tree::{Formula, FreshNames, Predicate, Term};
use crate::logic::{self, Combination, Lowered, Part, Piecewise, Summand};
use crate::syntax::{ItemKind, Name};

/// More sets than this would make too many cases for an induction.
const MOST_SETS: usize = 64;

#[derive(Clone)]
pub(in crate::certificate) struct Tally {
    pub parameters: Vec<String>,
    pub sets: Vec<Set>,
    /// What the names in its formulas stood for when it was made.
    pub automata: Vec<(ItemKind, String, Arc<Automaton>)>,
}

/// `factor` times the number of values of the `counted` variables with which `members` holds.
#[derive(Clone)]
pub(in crate::certificate) struct Set {
    pub factor: BigInt,
    pub counted: Vec<String>,
    /// Conjuncts, each in its own system.
    pub members: Vec<Predicate>,
}

impl Set {
    fn new(factor: BigInt, members: Vec<Predicate>) -> Set {
        Set {
            factor,
            counted: Vec::new(),
            members,
        }
    }

    /// The set of the pairs. The two have no counted variable in common.
    fn times(&self, other: &Set) -> Set {
        Set {
            factor: &self.factor * &other.factor,
            counted: [&self.counted[..], &other.counted].concat(),
            members: [&self.members[..], &other.members].concat(),
        }
    }

    fn rename(&mut self, old: &[String], new: &[String]) {
        for conjunct in &mut self.members {
            conjunct.formula = conjunct
                .formula
                .with_values(old, new.iter().map(Term::from));
        }
    }
}

impl Certifier<'_> {
    /// `count c n "..."`, whose predicate is at `span`.
    pub(in crate::certificate) fn tally_of_solutions(
        &mut self,
        parameters: &[Name],
        span: Span,
    ) -> Result<Tally> {
        let run = self.run;
        if run.lowerer().has_count(run.text(), span)? {
            fail!("{NO_COUNTS}");
        }
        let Lowered { tree, free } = run.lowerer().formula(run.text(), span)?;
        let mut counted = run.variables.names(&free);
        counted.retain(|name| parameters.iter().all(|parameter| parameter.text != *name));
        let mut set = Set::new(BigInt::one(), vec![self.conjunct(&tree)?]);
        self.count_over(&mut set, &counted);
        self.tally(parameters, vec![set])
    }

    pub(in crate::certificate) fn tally_of_expression(
        &mut self,
        indices: &[Name],
        expression: &Combination,
    ) -> Result<Tally> {
        let sets = self.sets_of(&expression.summands)?;
        self.tally(indices, sets)
    }

    fn tally(&self, parameters: &[Name], sets: Vec<Set>) -> Result<Tally> {
        let mut automata = Vec::new();
        for conjunct in sets.iter().flat_map(|set| &set.members) {
            for (name, automaton) in self.automata_in(conjunct)? {
                automata.push((kind_of(&automaton), name.to_string(), automaton));
            }
        }
        Ok(Tally {
            parameters: parameters.iter().map(|name| name.text.clone()).collect(),
            sets,
            automata,
        })
    }

    fn conjunct(&mut self, formula: &logic::Formula) -> Result<Predicate> {
        let predicate = self.read(formula, &[])?;
        self.accepted(predicate)
    }

    /// A name that no variable of the user's can have, and that no other set has.
    fn unwritable_name(&mut self) -> String {
        self.certificate.unwritable_names += 1;
        format!("({})", self.certificate.unwritable_names)
    }

    /// Makes `set` count these variables too, under new names.
    fn count_over(&mut self, set: &mut Set, variables: &[String]) {
        let names = Vec::from_iter(variables.iter().map(|_| self.unwritable_name()));
        set.rename(variables, &names);
        set.counted.extend(names);
    }

    fn sets_of(&mut self, summands: &[Summand]) -> Result<Vec<Set>> {
        let mut all = Vec::new();
        for Summand { factor, part, span } in summands {
            let sets = match part {
                Part::Count(count, indices) => {
                    let systems = count.tracks.iter().filter_map(|track| track.system());
                    let indices = Vec::from_iter(indices.iter().zip(systems));
                    self.sets_at(self.tally_of(count)?, &indices, *span)?
                }
                Part::Term(term, system) => self.sets_of_term(term, system, *span)?,
                Part::Product([left, right]) => {
                    let (left, right) = (self.sets_of(left)?, self.sets_of(right)?);
                    let row =
                        |one: &Set| Vec::from_iter(right.iter().map(|other| one.times(other)));
                    left.iter().flat_map(row).collect()
                }
                Part::Sum(variables, range, summands) => {
                    let range = self.conjunct(range)?;
                    let mut sets = self.sets_of(summands)?;
                    for set in &mut sets {
                        set.members.push(range.clone());
                        self.count_over(set, &self.run.variables.names(variables));
                    }
                    sets
                }
                Part::DigitSum(..) | Part::Quotient(..) => fail!("{NO_COUNTS}"),
            };
            let multiple = Set::new(factor.clone(), Vec::new());
            all.extend(sets.iter().map(|set| set.times(&multiple)));
            if all.len() > MOST_SETS {
                fail!("{NO_COUNTS}");
            }
        }
        all.retain(|set| !set.factor.is_zero());
        Ok(all)
    }

    /// Says that the variable `name` is the value of `term`.
    fn naming(
        &mut self,
        name: &str,
        (term, system): (&Piecewise, &Arc<System>),
        span: Span,
    ) -> Result<Predicate> {
        let variable = logic::Term::variable(self.run.variables.named(name), span);
        self.conjunct(&self.run.terms(system, span).equation(&variable, term)?)
    }

    /// The sets of a count at these `indices`. They are empty where an index has no value.
    fn sets_at(
        &mut self,
        tally: Tally,
        indices: &[(&Piecewise, &Arc<System>)],
        span: Span,
    ) -> Result<Vec<Set>> {
        let mut names = Vec::new();
        let mut equations = Vec::new();
        for &index in indices {
            match index.0.as_plain().map(|term| &term.kind) {
                Some(logic::TermKind::Variable(variable)) => {
                    names.extend(self.run.variables.names(&[*variable]));
                }
                _ => {
                    let name = self.unwritable_name();
                    equations.push((self.naming(&name, index, span)?, name.clone()));
                    names.push(name);
                }
            }
        }
        let mut sets = tally.sets;
        for set in &mut sets {
            let counted = std::mem::take(&mut set.counted);
            self.count_over(set, &counted);
            set.rename(&tally.parameters, &names);
            for (equation, name) in &equations {
                let system = &equation.system;
                let members = set.members.drain(..);
                let members = members.map(|each| each.formula.in_system(&each.system, system));
                let body = Formula::all_of(members).given([equation.formula.clone()]);
                set.members.push(self.exists(name, body).under(system));
            }
        }
        Ok(sets)
    }

    /// Binds a variable that has an unwritable name, under one that can be written.
    fn exists(&self, name: &str, body: Formula) -> Formula {
        let written = FreshNames::avoiding(body.all_variables()).like("w");
        let body = body.with_values([name], [Term::from(&written)]);
        Formula::exists([written], body)
    }

    fn sets_of_term(
        &mut self,
        term: &Piecewise,
        system: &Arc<System>,
        span: Span,
    ) -> Result<Vec<Set>> {
        if let Some(logic::TermKind::Constant(value)) = term.as_plain().map(|term| &term.kind) {
            return Ok(vec![Set::new(value.clone(), Vec::new())]);
        }
        let Some(letters) = self.run.evaluator.letter_values(term)? else {
            let [value, smaller] = [(); 2].map(|()| self.unwritable_name());
            let Predicate { system, formula } = self.naming(&value, (term, system), span)?;
            let is_below = self.exists(&value, formula.and(Formula::less(&smaller, &value)));
            return Ok(vec![Set {
                counted: vec![smaller],
                ..Set::new(BigInt::one(), vec![is_below.under(&system)])
            }]);
        };
        let mut sets = Vec::new();
        for letter in letters {
            let constant = logic::Term::constant(letter.clone(), span);
            let has_letter = self.run.terms(system, span).equation(&constant, term)?;
            sets.push(Set::new(letter, vec![self.conjunct(&has_letter)?]));
        }
        Ok(sets)
    }
}
