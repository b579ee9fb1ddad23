//! Writes formulas in Lean, with the names of either the statement or the proof.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::symbols::Symbols;
use super::syntax::{Connective, Domain, Formula, Function, Term, Variable};
use crate::syntax::ast::{Arithmetic, Bitwise, Builtin, Comparison};

/// Lean's precedences. An argument must be above them all.
const ARGUMENT: u8 = 100;
const APPLICATION: u8 = 90;
const POWER: u8 = 75;
const SIDE: u8 = 51;
const NEGATION: u8 = 40;

/// The user's names for the variables of a formula.
pub(super) type Names = FxHashMap<Variable, String>;

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub symbols: &'a Symbols,
    /// Only the statement has them. The proof numbers its variables.
    pub names: Option<&'a Names>,
}

pub(super) fn list_text(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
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

    /// `(term : Int)`. Lean then converts its variables and letters, and calculates over the integers.
    pub fn ascribed(&self, term: &Term, domain: Domain) -> String {
        format!("({} : {})", self.bare(term, domain, 0), domain.type_name())
    }

    /// In parentheses unless it binds at least so tightly.
    pub fn term(&self, term: &Term, domain: Domain, least: u8) -> String {
        // Lean finds the type of a sum from its leaves, and would guess it wrong for these.
        match (term, domain) {
            (Term::Function(Function::Choice(_) | Function::Extremum(_), _), Domain::Integers) => {
                self.ascribed(term, domain)
            }
            _ => self.bare(term, domain, least),
        }
    }

    /// The same where Lean knows the type already.
    pub fn bare(&self, term: &Term, domain: Domain, least: u8) -> String {
        let operands = Vec::from_iter(term.typed_operands(domain));
        let operand = |place: usize, least| self.term(operands[place].0, operands[place].1, least);
        let integer = |place: usize| self.ascribed(operands[place].0, Domain::Integers);
        let infix = |sign: &str, precedence: u8| {
            let text = format!(
                "{} {sign} {}",
                operand(0, precedence),
                operand(1, precedence + 1)
            );
            (text, precedence)
        };
        let (text, precedence) = match term {
            Term::Number(value) => {
                return enclosed(value.to_string(), value.is_negative() && least > 0);
            }
            Term::Variable(variable) => (self.variable(*variable), ARGUMENT),
            Term::Bound(text) => (text.clone(), ARGUMENT),
            Term::Letter(word, indices) => {
                let name = self.symbols.words[*word].name.text(self.names.is_some());
                (self.applied(name, indices), APPLICATION)
            }
            Term::Apply(Arithmetic::Add, _) => infix("+", 65),
            Term::Apply(Arithmetic::Subtract, _) => infix("-", 65),
            Term::Apply(Arithmetic::Multiply, _) => infix("*", 70),
            Term::Apply(Arithmetic::Divide, _) => infix("/", 70),
            Term::Apply(Arithmetic::Remainder, _) => infix("%", 70),
            Term::Function(function, branches) => match function {
                Function::Choice(condition) => {
                    let (first, second) = (
                        self.bare(&branches[0], domain, 1),
                        self.bare(&branches[1], domain, 0),
                    );
                    (
                        format!("if {} then {first} else {second}", self.formula(condition)),
                        0,
                    )
                }
                Function::Extremum(extremum) => {
                    let name = Builtin::Extremum(*extremum).name();
                    (
                        format!("{name} {} {}", operand(0, ARGUMENT), operand(1, ARGUMENT)),
                        APPLICATION,
                    )
                }
                Function::Bitwise(_) if domain == Domain::Integers => {
                    (self.ascribed(term, Domain::Naturals), ARGUMENT)
                }
                Function::Bitwise(operation) => {
                    let sign = match operation {
                        Bitwise::And => "&&&",
                        Bitwise::Or => "|||",
                        Bitwise::Xor => "^^^",
                    };
                    (
                        format!(
                            "{} {sign} {}",
                            operand(0, APPLICATION),
                            operand(1, APPLICATION)
                        ),
                        SIDE,
                    )
                }
                Function::Power => (
                    format!("{} ^ {}", operand(0, POWER + 1), operand(1, POWER)),
                    POWER,
                ),
                Function::Floor(operator) => {
                    let name = if *operator == Arithmetic::Divide {
                        "fdiv"
                    } else {
                        "fmod"
                    };
                    (
                        format!("Int.{name} {} {}", integer(0), integer(1)),
                        APPLICATION,
                    )
                }
                Function::Abs => (integer(0) + ".natAbs", ARGUMENT),
                Function::ToNat => (integer(0) + ".toNat", ARGUMENT),
            },
        };
        enclosed(text, least > precedence)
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
                let left = match (domain, &sides[0]) {
                    (Domain::Integers, side) => self.ascribed(side, *domain),
                    (Domain::Naturals, side) => self.term(side, *domain, SIDE),
                };
                format!("{left} {sign} {}", self.term(&sides[1], *domain, SIDE))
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
                let sign = connective.sign();
                let precedence = match connective {
                    Connective::And => 35,
                    Connective::Or => 30,
                    Connective::Implies => 25,
                    Connective::Iff => 20,
                };
                let is_enclosed = least > precedence;
                // In a predicate `a | b & c` is grouped from the left, so its author would misread this without parentheses.
                let least_for = |operand: &Formula, least: u8| match (connective, operand) {
                    (Connective::Or, Formula::Joined(Connective::And, _)) => NEGATION,
                    _ => least,
                };
                let [left, right] = &**operands;
                let for_right = precedence + u8::from(*connective == Connective::Iff);
                let right = self.within(right, least_for(right, for_right), is_last || is_enclosed);
                let left = self.within(left, least_for(left, precedence + 1), false);
                enclosed(format!("{left} {sign} {right}"), is_enclosed)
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
