//! Constructors of terms and formulas.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::numeration::SystemName;

use super::{Application, Formula, Predicate, Term};
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Operator, Quantifier};

/// A name stands for its variable.
impl From<&str> for Term {
    fn from(name: &str) -> Term {
        Term::Variable(name.to_string())
    }
}

impl From<&String> for Term {
    fn from(name: &String) -> Term {
        Term::Variable(name.clone())
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl Term {
    pub fn number(value: impl Into<BigInt>) -> Term {
        Term::Number(value.into())
    }

    /// This term, the operator, and then `operand`.
    pub fn then(self, operator: Arithmetic, operand: impl Into<Term>) -> Term {
        let precedence = |operator| Operator::Arithmetic(operator).precedence();
        let link = (operator, operand.into());
        match self {
            Term::Chain(first, mut links) if precedence(links[0].0) == precedence(operator) => {
                links.push(link);
                Term::Chain(first, links)
            }
            first => Term::Chain(Box::new(first), vec![link]),
        }
    }

    pub fn plus(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Add, operand)
    }

    pub fn minus(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Subtract, operand)
    }

    pub fn times(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Multiply, operand)
    }

    /// The sum of some `multiples` and a `constant`, without factors of 1 and terms of 0.
    pub fn sum_of(multiples: impl IntoIterator<Item = (BigInt, Term)>, constant: BigInt) -> Term {
        let multiple = |(factor, term): (BigInt, Term)| {
            if factor.is_one() {
                term
            } else {
                Term::Number(factor).times(term)
            }
        };
        let constant = (!constant.is_zero()).then_some(Term::Number(constant));
        let terms = multiples.into_iter().map(multiple).chain(constant);
        terms.reduce(Term::plus).unwrap_or_else(|| Term::number(0))
    }

    /// This term in `system`, for a place where `in_force` holds.
    pub fn in_system(self, system: &SystemName, in_force: &SystemName) -> Term {
        if system == in_force || matches!(self, Term::InSystem(..)) {
            return self;
        }
        Term::InSystem(system.clone(), Box::new(self))
    }
}

impl Application {
    pub fn new(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Application {
        Application {
            name: name.to_string(),
            arguments: arguments.into_iter().map(Into::into).collect(),
        }
    }
}

impl Formula {
    /// `0=0` or `0=1`.
    pub fn truth(holds: bool) -> Formula {
        Formula::equal(Term::number(0), Term::number(u8::from(!holds)))
    }

    pub fn compare(
        left: impl Into<Term>,
        comparison: Comparison,
        right: impl Into<Term>,
    ) -> Formula {
        Formula::Compare(left.into(), comparison, right.into())
    }

    pub fn equal(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::compare(left, Comparison::Equal, right)
    }

    pub fn less(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::compare(left, Comparison::Less, right)
    }

    /// `term = term`. A comparison fails if a side has no value, so this says that `term` has one.
    /// Of a variable, it says that its digits spell a number.
    pub fn has_value(term: impl Into<Term>) -> Formula {
        let term = term.into();
        Formula::equal(term.clone(), term)
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Formula {
        Formula::Call(Application::new(name, arguments))
    }

    /// The negation, in which two `~` cancel. That keeps the meaning of a sentence, and of any
    /// formula about numbers. It does not where invalid digits are accepted, since `~` drops those.
    pub fn negated(self) -> Formula {
        match self {
            Formula::Not(operand) => *operand,
            formula => Formula::Not(Box::new(formula)),
        }
    }

    /// This formula, the connective, and then `operand`.
    pub fn then(self, connective: Connective, operand: Formula) -> Formula {
        let link = (connective, operand);
        // A chain of one connective needs no parentheses to be read rightly.
        let extends =
            self.is_chain_of(connective) && matches!(connective, Connective::And | Connective::Or);
        match self {
            Formula::Chain(first, mut links) if extends => {
                links.push(link);
                Formula::Chain(first, links)
            }
            first => Formula::Chain(Box::new(first), vec![link]),
        }
    }

    pub fn and(self, operand: Formula) -> Formula {
        self.then(Connective::And, operand)
    }

    pub fn or(self, operand: Formula) -> Formula {
        self.then(Connective::Or, operand)
    }

    pub fn iff(self, operand: Formula) -> Formula {
        self.then(Connective::Iff, operand)
    }

    /// The conjunction, which is true if there are no conjuncts.
    pub fn all_of(conjuncts: impl IntoIterator<Item = Formula>) -> Formula {
        let conjunction = conjuncts.into_iter().reduce(Formula::and);
        conjunction.unwrap_or_else(|| Formula::truth(true))
    }

    /// The disjunction, which is false if there are no disjuncts.
    pub fn any_of(disjuncts: impl IntoIterator<Item = Formula>) -> Formula {
        let disjunction = disjuncts.into_iter().reduce(Formula::or);
        disjunction.unwrap_or_else(|| Formula::truth(false))
    }

    /// The `conditions` and this formula.
    pub fn given(self, conditions: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::all_of(conditions.into_iter().chain([self]))
    }

    /// The `premises` imply this formula. Without premises it stays as it is.
    pub fn assuming(self, premises: impl IntoIterator<Item = Formula>) -> Formula {
        match premises.into_iter().reduce(Formula::and) {
            Some(premise) => premise.then(Connective::Implies, self),
            None => self,
        }
    }

    /// `E` of those `variables` that are free in `body`.
    pub fn exists(variables: impl IntoIterator<Item: AsRef<str>>, body: Formula) -> Formula {
        body.quantified(Quantifier::Exists, variables)
    }

    /// `A` of those `variables` that are free in `body`.
    pub fn for_all(variables: impl IntoIterator<Item: AsRef<str>>, body: Formula) -> Formula {
        body.quantified(Quantifier::All, variables)
    }

    fn quantified(
        self,
        quantifier: Quantifier,
        variables: impl IntoIterator<Item: AsRef<str>>,
    ) -> Formula {
        let mut free = self.free_variables();
        let names = variables.into_iter();
        let used: Vec<String> = names.filter_map(|name| free.take(name.as_ref())).collect();
        if used.is_empty() {
            return self;
        }
        Formula::Quantified(quantifier, used, Box::new(self))
    }

    /// This formula in `system`, for a place where `in_force` holds.
    pub fn in_system(self, system: &SystemName, in_force: &SystemName) -> Formula {
        if system == in_force {
            return self;
        }
        Formula::InSystem(system.clone(), Box::new(self))
    }

    /// This formula as a whole predicate.
    pub fn under(self, system: &SystemName) -> Predicate {
        Predicate {
            system: system.clone(),
            formula: self,
        }
    }
}

impl Predicate {
    /// The system that is in force where a predicate names none.
    pub fn default_system() -> SystemName {
        SystemName::parse("msd_2")
    }
}
