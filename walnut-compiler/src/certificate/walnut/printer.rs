//! Writes a tree in Walnut's language, on one line.
//!
//! The printer changes nothing: the parser reads its text back as the same tree.

use std::fmt::{Display, Formatter, Result, Write};

use num_bigint::Sign;

use crate::certificate::tree::{Formula, Predicate, Term};
use crate::syntax::ast::{Operator, Quantifier};

/// Binds tighter than every operator.
const TIGHTEST: u8 = u8::MAX;

/// Whether Walnut would take the first letter of a name for a quantifier.
pub(in crate::certificate) fn starts_like_quantifier(name: &str) -> bool {
    name.starts_with(['A', 'E', 'I'])
}

impl Display for Predicate {
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(out, "?{} {}", self.system, self.formula)
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Formula::Compare(left, comparison, right) => {
                write!(
                    out,
                    "{left}{}",
                    Operator::Comparison(*comparison).spelling()
                )?;
                // Beside a letter, a constant is written as a letter too.
                if let (Term::Letter(_), Term::Number(value)) = (left, right) {
                    return write!(out, "@{value}");
                }
                right.fmt(out)
            }
            Formula::Call(call) => {
                write!(out, "${}(", call.name)?;
                write_arguments(out, &call.arguments, ",")?;
                out.write_char(')')
            }
            Formula::Not(operand) => write_prefixed(out, '~', operand),
            Formula::Reverse(operand) => write_prefixed(out, '`', operand),
            Formula::Quantified(quantifier, variables, body) => {
                let letter = match quantifier {
                    Quantifier::Exists => 'E',
                    Quantifier::All => 'A',
                    Quantifier::Infinitely => 'I',
                };
                write!(out, "{letter}{} {body}", variables.join(","))
            }
            Formula::Chain(first, links) => {
                let level = binding_of_formula(self);
                let write_operand = |out: &mut Formatter, operand: &Formula| {
                    write_enclosed_if(out, binding_of_formula(operand) <= level, operand)
                };
                write_operand(out, first)?;
                for (connective, operand) in links {
                    write!(out, " {} ", Operator::Connective(*connective).spelling())?;
                    write_operand(out, operand)?;
                }
                Ok(())
            }
            // A system holds up to the closing parenthesis.
            Formula::InSystem(system, inner) => write!(out, "(?{system} {inner})"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Term::Number(value) if value.sign() == Sign::Minus => write!(out, "@{value}"),
            Term::Number(value) => write!(out, "{value}"),
            Term::Variable(name) => out.write_str(name),
            Term::Letter(letter) => {
                if starts_like_quantifier(&letter.name) {
                    out.write_char('.')?;
                }
                write!(out, "{}[", letter.name)?;
                write_arguments(out, &letter.arguments, "][")?;
                out.write_char(']')
            }
            Term::Chain(first, links) => {
                let level = binding_of_term(self);
                let write_operand = |out: &mut Formatter, operand: &Term| {
                    write_enclosed_if(out, binding_of_term(operand) <= level, operand)
                };
                write_operand(out, first)?;
                for (operator, operand) in links {
                    out.write_str(Operator::Arithmetic(*operator).spelling())?;
                    write_operand(out, operand)?;
                }
                Ok(())
            }
            Term::InSystem(system, inner) => write!(out, "(?{system} {inner})"),
        }
    }
}

/// How tightly the text of a formula binds, on the scale of [`Operator::precedence`].
fn binding_of_formula(formula: &Formula) -> u8 {
    match formula {
        // A quantifier reaches as far right as it can.
        Formula::Quantified(..) => 0,
        Formula::Chain(_, links) => Operator::Connective(links[0].0).precedence(),
        _ => TIGHTEST,
    }
}

fn binding_of_term(term: &Term) -> u8 {
    match term {
        Term::Chain(_, links) => Operator::Arithmetic(links[0].0).precedence(),
        _ => TIGHTEST,
    }
}

fn write_prefixed(out: &mut Formatter, prefix: char, operand: &Formula) -> Result {
    out.write_char(prefix)?;
    let is_enclosed = matches!(operand, Formula::Call(_) | Formula::InSystem(..));
    write_enclosed_if(out, !is_enclosed, operand)
}

fn write_enclosed_if(out: &mut Formatter, needs_parentheses: bool, inner: &dyn Display) -> Result {
    if needs_parentheses {
        write!(out, "({inner})")
    } else {
        inner.fmt(out)
    }
}

fn write_arguments(out: &mut Formatter, arguments: &[Term], separator: &str) -> Result {
    for (position, argument) in arguments.iter().enumerate() {
        if position > 0 {
            out.write_str(separator)?;
        }
        write_argument(out, argument)?;
    }
    Ok(())
}

fn write_argument(out: &mut Formatter, argument: &Term) -> Result {
    match argument {
        // A system ends with its argument, so it needs no parentheses.
        Term::InSystem(system, inner) => {
            write!(out, "?{system} ")?;
            write_argument(out, inner)
        }
        // Walnut takes no letter such as `@-1` as an argument.
        Term::Number(value) if value.sign() == Sign::Minus => write!(out, "_{}", value.magnitude()),
        _ => argument.fmt(out),
    }
}
