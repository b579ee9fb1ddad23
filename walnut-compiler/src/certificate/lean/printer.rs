//! Writes formulas in Lean, with the names of either the statement or the proof.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::symbols::Symbols;
use super::syntax::{Connective, Domain, Formula, Term, Variable};
use crate::syntax::ast::{Arithmetic, Comparison};

/// Lean's precedences. An argument must be above them all.
const ARGUMENT: u8 = 100;
const APPLICATION: u8 = 90;
const NEGATION: u8 = 40;

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub symbols: &'a Symbols,
    /// The user's names for the variables, in the statement. The proof numbers them.
    pub names: Option<&'a FxHashMap<Variable, String>>,
}

fn enclosed(text: String, is_needed: bool) -> String {
    if is_needed { format!("({text})") } else { text }
}

impl Printer<'_> {
    pub fn variable(&self, variable: Variable) -> String {
        self.names.map_or_else(
            || format!("x{}", variable.number),
            |names| names[&variable].clone(),
        )
    }

    /// Each after a space.
    pub fn variables(&self, variables: &[Variable]) -> String {
        variables
            .iter()
            .map(|&variable| format!(" {}", self.variable(variable)))
            .collect()
    }

    /// ` (i n : Nat)`, or nothing.
    pub fn parameters(&self, variables: &[Variable]) -> String {
        match variables {
            [] => String::new(),
            _ => format!(" ({} : Nat)", self.variables(variables).trim_start()),
        }
    }

    /// `fun (i n : Nat) => formula`, in parentheses.
    pub fn function(&self, variables: &[Variable], formula: &Formula) -> String {
        format!(
            "(fun{} => {})",
            self.parameters(variables),
            self.formula(formula)
        )
    }

    fn applied(&self, name: &str, arguments: &[Term]) -> String {
        arguments.iter().fold(name.to_string(), |text, argument| {
            format!("{text} {}", self.argument(argument))
        })
    }

    pub fn argument(&self, term: &Term) -> String {
        self.term(term, Domain::Naturals, ARGUMENT)
    }

    /// In parentheses unless it binds at least so tightly.
    pub fn term(&self, term: &Term, domain: Domain, least: u8) -> String {
        match term {
            Term::Number(value) => enclosed(value.to_string(), value.is_negative()),
            Term::Variable(variable) => self.variable(*variable),
            Term::Bound(text) => text.clone(),
            Term::Letter(word, indices) => {
                let name = self.symbols.words[*word].name.text(self.names.is_some());
                enclosed(self.applied(name, indices), least > APPLICATION)
            }
            Term::Apply(operator, operands) => {
                let (sign, precedence) = match (operator, domain) {
                    // Lean's own division of integers does not round down for a negative divisor.
                    (Arithmetic::Divide | Arithmetic::Remainder, Domain::Integers) => {
                        let name = if *operator == Arithmetic::Divide {
                            "fdiv"
                        } else {
                            "fmod"
                        };
                        let [left, right] = operands
                            .each_ref()
                            .map(|operand| self.term(operand, domain, 0));
                        return format!("Int.{name} ({left} : Int) ({right} : Int)");
                    }
                    (Arithmetic::Add, _) => ("+", 65),
                    (Arithmetic::Subtract, _) => ("-", 65),
                    (Arithmetic::Multiply, _) => ("*", 70),
                    (Arithmetic::Divide, _) => ("/", 70),
                    (Arithmetic::Remainder, _) => ("%", 70),
                };
                let [left, right] = [
                    self.term(&operands[0], domain, precedence),
                    self.term(&operands[1], domain, precedence + 1),
                ];
                enclosed(format!("{left} {sign} {right}"), least > precedence)
            }
        }
    }

    pub fn formula(&self, formula: &Formula) -> String {
        self.within(formula, 0, true)
    }

    /// A quantifier reaches to the end, so it needs parentheses unless it `is_last`.
    fn within(&self, formula: &Formula, least: u8, is_last: bool) -> String {
        match formula {
            Formula::Compare(comparison, domain, sides) => {
                let sign = match comparison {
                    Comparison::Equal => "=",
                    Comparison::Unequal => "≠",
                    Comparison::Less => "<",
                    Comparison::Greater => ">",
                    Comparison::AtMost => "≤",
                    Comparison::AtLeast => "≥",
                };
                match (
                    domain,
                    sides.each_ref().map(|side| self.term(side, *domain, 0)),
                ) {
                    (Domain::Naturals, [left, right]) => format!("{left} {sign} {right}"),
                    (Domain::Integers, [left, right]) => format!("({left} : Int) {sign} {right}"),
                }
            }
            Formula::Call(predicate, arguments) => self.applied(
                self.symbols.predicates[*predicate]
                    .name
                    .text(self.names.is_some()),
                arguments,
            ),
            Formula::Bound(name, arguments) => self.applied(name, arguments),
            Formula::Not(only) if matches!(**only, Formula::Compare(..)) => {
                format!("¬ ({})", self.formula(only))
            }
            Formula::Not(only) => format!("¬ {}", self.within(only, NEGATION, is_last)),
            Formula::Joined(connective, operands) => {
                let (sign, precedence) = match connective {
                    Connective::And => ("∧", 35),
                    Connective::Or => ("∨", 30),
                    Connective::Implies => ("→", 25),
                    Connective::Iff => ("↔", 20),
                };
                let is_enclosed = least > precedence;
                let right = self.within(
                    &operands[1],
                    precedence + u8::from(*connective == Connective::Iff),
                    is_last || is_enclosed,
                );
                enclosed(
                    format!(
                        "{} {sign} {right}",
                        self.within(&operands[0], precedence + 1, false)
                    ),
                    is_enclosed,
                )
            }
            Formula::Exists(..) | Formula::All(..) => {
                let (is_universal, variables, body) = super::blocks::leading_block(formula);
                let sign = if is_universal { "∀" } else { "∃" };
                enclosed(
                    format!(
                        "{sign}{} : Nat, {}",
                        self.variables(&variables),
                        self.formula(body)
                    ),
                    !is_last,
                )
            }
        }
    }
}
