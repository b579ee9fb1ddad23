//! Free variables, new names, and substitution.

use std::collections::{BTreeMap, BTreeSet};

use super::{Formula, Term};

/// A term for each of some variables. All are put in at once.
pub(in crate::certificate) type Substitution = BTreeMap<String, Term>;

/// Makes names of variables that differ from each other, and from some that are taken.
pub(in crate::certificate) struct FreshNames {
    taken: BTreeSet<String>,
    last_number: usize,
}

impl FreshNames {
    pub fn avoiding(taken: impl IntoIterator<Item = String>) -> FreshNames {
        FreshNames {
            taken: taken.into_iter().collect(),
            last_number: 0,
        }
    }

    /// `stem` itself if that is free, and otherwise `stem` with a number.
    pub fn like(&mut self, stem: &str) -> String {
        let mut name = stem.to_string();
        while !self.taken.insert(name.clone()) {
            self.last_number += 1;
            name = format!("{stem}{}", self.last_number);
        }
        name
    }
}

impl Term {
    pub fn variables(&self) -> impl Iterator<Item = &String> {
        self.parts().filter_map(|part| match part {
            Term::Variable(name) => Some(name),
            _ => None,
        })
    }

    pub fn has_variable(&self) -> bool {
        self.variables().next().is_some()
    }

    fn substitute(&mut self, values: &Substitution) {
        if let Term::Variable(name) = self
            && let Some(value) = values.get(name)
        {
            *self = value.clone();
            return;
        }
        for operand in self.operands_mut() {
            operand.substitute(values);
        }
    }
}

impl Formula {
    /// In the order of their names, which is that of the tracks of the formula's automaton.
    pub fn free_variables(&self) -> BTreeSet<String> {
        let in_terms = self.terms().into_iter().flat_map(Term::variables);
        let mut free: BTreeSet<String> = in_terms.cloned().collect();
        for operand in self.operands() {
            free.extend(operand.free_variables());
        }
        if let Formula::Quantified(_, bound, _) = self {
            for name in bound {
                free.remove(name);
            }
        }
        free
    }

    /// Every name of a variable in this formula, free or bound.
    pub fn all_variables(&self) -> BTreeSet<String> {
        let mut names = self.free_variables();
        for part in self.parts() {
            if let Formula::Quantified(_, bound, _) = part {
                names.extend(bound.iter().cloned());
            }
        }
        names
    }

    /// Puts the `values` for the free occurrences of their variables.
    ///
    /// A bound variable is renamed where it would capture a variable of a value. Putting `t+1` for
    /// `n` in `Et t<n` gives `Et1 t1<t+1`.
    pub fn substitute(&mut self, values: &Substitution) {
        let Formula::Quantified(_, bound, body) = self else {
            for term in self.terms_mut() {
                term.substitute(values);
            }
            for operand in self.operands_mut() {
                operand.substitute(values);
            }
            return;
        };
        let free = body.free_variables();
        let mut inside = values.clone();
        inside.retain(|name, _| free.contains(name) && !bound.contains(name));
        if inside.is_empty() {
            return;
        }
        let incoming = inside.values().flat_map(Term::variables);
        let incoming: BTreeSet<String> = incoming.cloned().collect();
        let mut fresh = FreshNames::avoiding(free.iter().chain(&incoming).chain(&*bound).cloned());
        for name in bound.iter_mut().filter(|name| incoming.contains(*name)) {
            let new_name = fresh.like(name);
            inside.insert(name.clone(), Term::from(&new_name));
            *name = new_name;
        }
        body.substitute(&inside);
    }

    /// A copy with each of the `values` for the name at its position.
    pub fn with_values(
        &self,
        names: impl IntoIterator<Item: AsRef<str>>,
        values: impl IntoIterator<Item = Term>,
    ) -> Formula {
        let names = names.into_iter().map(|name| name.as_ref().to_string());
        let mut formula = self.clone();
        formula.substitute(&names.zip(values).collect());
        formula
    }
}
