//! Spells the planner's nodes for the log.

use super::affine::Affine;
use super::node::{Applied, Letter, Node};
use crate::logic::Var;
use crate::numeration::Range;
use crate::syntax::ast::Operator;

/// Longer descriptions are cut short.
const MOST_LENGTH: usize = 160;

pub(super) fn describe(node: &Node, names: &[String]) -> String {
    let mut writer = Writer {
        text: String::new(),
        names,
    };
    writer.node(node, false);
    if writer.text.len() > MOST_LENGTH {
        writer
            .text
            .truncate(writer.text.floor_char_boundary(MOST_LENGTH));
        writer.text.push_str("...");
    }
    writer.text
}

struct Writer<'a> {
    text: String,
    names: &'a [String],
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn operator(&mut self, operator: Operator) {
        self.put(
            Operator::SPELLINGS
                .iter()
                .find(|entry| entry.1 == operator)
                .map_or("", |entry| entry.0),
        );
    }

    fn each<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if self.text.len() <= MOST_LENGTH {
                self.put(if index == 0 { "" } else { separator });
                write(self, item);
            }
        }
    }

    fn variable(&mut self, variable: Var) {
        match self.names[variable as usize].as_str() {
            "" => self.put(&format!("_t{variable}")),
            name => self.text.push_str(name),
        }
    }

    fn sum(&mut self, sum: &Affine) {
        let start = self.text.len();
        let added = sum.terms.iter().filter(|term| term.1 > 0);
        let subtracted = sum.terms.iter().filter(|term| term.1 < 0);
        for &(variable, coefficient) in added.chain(subtracted) {
            self.put(if coefficient < 0 {
                "-"
            } else if self.text.len() > start {
                "+"
            } else {
                ""
            });
            if coefficient.abs() != 1 {
                self.put(&format!("{}*", coefficient.abs()));
            }
            self.variable(variable);
        }
        match sum.constant {
            constant if sum.terms.is_empty() => self.put(&constant.to_string()),
            0 => {}
            constant => self.put(&format!("{constant:+}")),
        }
    }

    fn applied(&mut self, applied: &Applied) {
        match &*applied.name.0 {
            "" => self.put(&format!("<{} states>", applied.automaton.dfa.states())),
            name => self.put(name),
        }
        let (open, between, close) = if applied.automaton.is_word {
            ("[", "][", "]")
        } else {
            ("(", ",", ")")
        };
        self.put(open);
        self.each(&applied.arguments, between, Self::sum);
        self.put(close);
    }

    fn letter(&mut self, letter: &Letter) {
        match letter {
            Letter::Constant(value) => self.put(&format!("@{value}")),
            Letter::Read(read) => self.applied(read),
            Letter::Chain(first, steps) => {
                self.put("(");
                self.letter(first);
                self.each(steps, "", |writer, (operator, operand)| {
                    writer.operator(Operator::Arithmetic(*operator));
                    writer.letter(operand);
                });
                self.put(")");
            }
        }
    }

    fn node(&mut self, node: &Node, is_operand: bool) {
        let enclosed = is_operand && matches!(node, Node::And(_) | Node::Iff(_) | Node::Exists(..));
        self.put(if enclosed { "(" } else { "" });
        match node {
            Node::Constant(verdict) => self.put(&verdict.to_string()),
            Node::Call(applied) => self.applied(applied),
            Node::Linear(linear) => {
                let Range { low, high } = linear.range;
                if let (Some(low), true) = (low, low != high) {
                    self.put(&format!("{low}<="));
                }
                self.sum(&linear.sum);
                if let Some(high) = high {
                    self.put(&format!(
                        "{}{high}",
                        if low == Some(high) { "=" } else { "<=" }
                    ));
                }
            }
            Node::Letters(sides, comparison) => {
                self.letter(&sides[0]);
                self.operator(Operator::Comparison(*comparison));
                self.letter(&sides[1]);
            }
            Node::Not(inner) => {
                self.put("~");
                self.node(inner, true);
            }
            Node::And(parts) => self.each(parts, " & ", |writer, part| writer.node(part, true)),
            Node::Iff(sides) => {
                self.each(&sides[..], " <=> ", |writer, side| writer.node(side, true))
            }
            Node::Exists(variables, body, _) => {
                self.put("E");
                self.each(variables, ",", |writer, &variable| {
                    writer.variable(variable)
                });
                self.put(" ");
                self.node(body, false);
            }
        }
        self.put(if enclosed { ")" } else { "" });
    }
}
