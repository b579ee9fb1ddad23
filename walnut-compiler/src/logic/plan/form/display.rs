//! Writes a node as text, for the trace and the progress line.
//!
//! The text is close to Walnut's syntax, but it is only for people to read. A temporary is written
//! as `_t2`, and an automaton without a name as `<15 states>`.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Node;
use super::affine::Affine;
use super::letter_term::{Applied, LetterTerm};
use super::linear::Linear;
use crate::logic::{Var, Variables};
use crate::syntax::ast::Operator;

/// Longer descriptions are cut short, so that a line of the log takes two on a screen at most.
const MOST_LENGTH: usize = 160;
/// A longer number would not fit the description, and is slow to convert to decimal.
const LEAST_UNWRITTEN_BITS: u64 = 512;

pub(in crate::logic::plan) struct Description {
    pub text: String,
    /// Whether every variable and automaton in it has a name that the user gave.
    pub is_in_users_terms: bool,
}

pub(in crate::logic::plan) fn description(node: &Node, variables: &Variables) -> Description {
    written(variables, |writer| writer.node(node))
}

pub(in crate::logic::plan) fn describe(node: &Node, variables: &Variables) -> String {
    description(node, variables).text
}

pub(in crate::logic::plan) fn describe_sum(sum: &Affine, variables: &Variables) -> String {
    written(variables, |writer| writer.sum(sum)).text
}

fn written(variables: &Variables, write: impl FnOnce(&mut Writer)) -> Description {
    let mut writer = Writer {
        text: String::new(),
        is_in_users_terms: true,
        variables,
    };
    write(&mut writer);
    let mut text = writer.text;
    if text.len() > MOST_LENGTH {
        text.truncate(text.floor_char_boundary(MOST_LENGTH));
        text.push_str("...");
    }
    Description {
        text,
        is_in_users_terms: writer.is_in_users_terms,
    }
}

struct Writer<'a> {
    text: String,
    is_in_users_terms: bool,
    variables: &'a Variables,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn put_unnamed(&mut self, text: &str) {
        self.is_in_users_terms = false;
        self.put(text);
    }

    fn operator(&mut self, operator: Operator) {
        if let Some((spelling, _)) = Operator::SPELLINGS
            .iter()
            .find(|(_, other)| *other == operator)
        {
            self.put(spelling);
        }
    }

    fn each<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if self.text.len() > MOST_LENGTH {
                return;
            }
            if index > 0 {
                self.put(separator);
            }
            write(self, item);
        }
    }

    fn variable(&mut self, variable: Var) {
        match self.variables.name(variable) {
            // A rewrite has made this variable, and named it after the term that it stands for.
            Some(name) if name.starts_with('(') => self.put_unnamed(&name),
            Some(name) => self.put(&name),
            None => self.put_unnamed(&format!("_t{variable}")),
        }
    }

    fn sum(&mut self, sum: &Affine) {
        let is_added = |(_, coefficient): &&(Var, BigInt)| coefficient.is_positive();
        let added = sum.terms.iter().filter(is_added);
        let subtracted = sum.terms.iter().filter(|term| !is_added(term));
        for (index, (variable, coefficient)) in added.chain(subtracted).enumerate() {
            if self.text.len() > MOST_LENGTH {
                return;
            }
            if coefficient.is_negative() {
                self.put("-");
            } else if index > 0 {
                self.put("+");
            }
            if !coefficient.magnitude().is_one() {
                self.number(&coefficient.abs());
                self.put("*");
            }
            self.variable(*variable);
        }
        if !sum.terms.is_empty() && sum.constant.is_positive() {
            self.put("+");
        }
        if sum.terms.is_empty() || !sum.constant.is_zero() {
            self.number(&sum.constant);
        }
    }

    fn number(&mut self, number: &BigInt) {
        match number.bits() {
            bits @ LEAST_UNWRITTEN_BITS.. => self.put(&format!("<{bits} bits>")),
            _ => self.put(&number.to_string()),
        }
    }

    /// What is subtracted goes to the other side, as a user would write it.
    fn linear(&mut self, linear: &Linear) {
        let sides: Vec<Affine> = linear.inequalities().collect();
        if linear.value().is_some() {
            self.sum(&sides[0].positive_part());
            self.put("=");
            return self.sum(&sides[0].negated().positive_part());
        }
        self.each(&sides, " & ", |writer, side| {
            let (side, comparison) = if side.constant.is_negative() {
                (side.shifted(1), "<")
            } else {
                (side.clone(), "<=")
            };
            writer.sum(&side.negated().positive_part());
            writer.put(comparison);
            writer.sum(&side.positive_part());
        });
    }

    fn applied(&mut self, applied: &Applied) {
        match &*applied.name.0 {
            "" => self.put_unnamed(&format!("<{} states>", applied.automaton.dfa.states())),
            name => self.put(name),
        }
        let [open, between, close] = if applied.automaton.is_word {
            ["[", "][", "]"]
        } else {
            ["(", ",", ")"]
        };
        self.put(open);
        self.each(&applied.arguments, between, Self::sum);
        self.put(close);
    }

    fn letters(&mut self, term: &LetterTerm) {
        match term {
            LetterTerm::Constant(value) => self.put(&format!("@{value}")),
            LetterTerm::Read(read) => self.applied(read),
            LetterTerm::Chain(first, steps) => {
                self.put("(");
                self.letters(first);
                self.each(steps, "", |writer, (operator, operand)| {
                    writer.operator(Operator::Arithmetic(*operator));
                    writer.letters(operand);
                });
                self.put(")");
            }
        }
    }

    fn operand(&mut self, node: &Node) {
        if matches!(node, Node::And(_) | Node::Iff(_) | Node::Exists(..)) || node.is_disjunction() {
            self.put("(");
            self.node(node);
            self.put(")");
        } else {
            self.node(node);
        }
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Constant(verdict) => self.put(&verdict.to_string()),
            Node::Call(applied) => self.applied(applied),
            Node::Linear(linear) => self.linear(linear),
            Node::Letters(sides, comparison) => {
                self.letters(&sides[0]);
                self.operator(Operator::Comparison(*comparison));
                self.letters(&sides[1]);
            }
            _ if let Some(parts) = node.disjuncts() => self.each(&parts, " | ", Self::operand),
            Node::Not(inner) if inner.is_linear() => {
                self.put("~(");
                self.node(inner);
                self.put(")");
            }
            Node::Not(inner) => {
                self.put("~");
                self.operand(inner);
            }
            Node::And(parts) => self.each(parts, " & ", Self::operand),
            Node::Iff(sides) => self.each(&sides[..], " <=> ", Self::operand),
            Node::Exists(variables, body, _) => {
                self.put("E");
                self.each(variables, ",", |writer, &variable| {
                    writer.variable(variable)
                });
                self.put(" ");
                self.node(body);
            }
        }
    }
}
