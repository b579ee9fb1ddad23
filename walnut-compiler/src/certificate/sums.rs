//! Terms and comparisons as sums of multiples of variables, and those sums as text.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};
use walnut_automata::narrowing::narrow;

use crate::logic::{Affine, Var};
use crate::syntax::ast::{Arithmetic, Comparison, Expr, ExprKind, Link, Operator};

/// Whether it has only variables, constants and operators.
pub(super) fn is_arithmetic(expr: &Expr) -> bool {
    let is_other = |part: &Expr| {
        matches!(
            part.kind,
            ExprKind::Index(..) | ExprKind::Call(..) | ExprKind::Quantified(..)
        )
    };
    !expr.parts().any(is_other)
}

/// A term, which exists where each of the `differences` in it is at least zero.
#[derive(Clone, Default)]
pub(super) struct Sum {
    pub value: Affine,
    pub differences: Vec<Affine>,
}

/// The variables of the sums, each known by its position.
#[derive(Default)]
pub(super) struct Sums(pub Vec<String>);

impl Sums {
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.0
            .iter()
            .position(|own| own == name)
            .map(|position| narrow::<Var>(position))
    }

    /// `None` if it is no sum of these variables.
    pub fn of_term(&self, term: &Expr) -> Option<Sum> {
        let plain = |value| Sum {
            value,
            differences: Vec::new(),
        };
        let (first, links) = match &term.kind {
            ExprKind::Number(value) => {
                return Some(plain(Affine::constant(u32::try_from(value).ok()?)));
            }
            ExprKind::Variable(name) => return Some(plain(Affine::variable(self.variable(name)?))),
            ExprKind::Chain(first, links) => (first, links),
            _ => return None,
        };
        let mut sum = self.of_term(first)?;
        for link in links {
            let Sum { value, differences } = self.of_term(&link.operand)?;
            sum.differences.extend(differences);
            sum.value = match link.operator {
                Operator::Arithmetic(Arithmetic::Add) => sum.value.plus(&value),
                Operator::Arithmetic(Arithmetic::Subtract) => {
                    let difference = sum.value.minus(&value);
                    sum.differences.push(difference.clone());
                    difference
                }
                Operator::Arithmetic(Arithmetic::Multiply) if value.terms.is_empty() => {
                    sum.value.times(&value.constant)
                }
                Operator::Arithmetic(Arithmetic::Multiply) if sum.value.terms.is_empty() => {
                    value.times(&sum.value.constant)
                }
                _ => return None,
            };
        }
        Some(sum)
    }

    /// Whether `term` is computed over the integers, and may be negative there.
    pub fn may_be_negative(term: &Expr) -> bool {
        let ExprKind::Chain(first, links) = &term.kind else {
            return matches!(term.kind, ExprKind::Negate(_));
        };
        if term.is_term()
            && term
                .parts()
                .any(|part| matches!(part.kind, ExprKind::Index(..)))
        {
            return true;
        }
        let constants = links
            .iter()
            .take_while(|link| link.operand.variables().is_empty());
        let is_minus = |link: &Link| link.operator == Operator::Arithmetic(Arithmetic::Subtract);
        if !first.variables().is_empty() || !constants.clone().any(is_minus) {
            return false;
        }
        let value_of = |term| Some(Sums::default().of_term(term)?.value.constant);
        let mut partial_sums = constants.scan(value_of(first), |sum, link| {
            let sign = if is_minus(link) { -1 } else { 1 };
            *sum = sum
                .take()
                .zip(value_of(&link.operand))
                .map(|(sum, operand)| sum + operand * sign);
            Some(sum.clone())
        });
        partial_sums.any(|sum| sum.is_none_or(|sum| sum.sign() == Sign::Minus))
    }

    /// A comparison, or its negation, as sums that are all at least zero, and perhaps one that is
    /// zero.
    pub fn of_comparison(&self, expr: &Expr, holds: bool) -> Option<(Vec<Affine>, Option<Affine>)> {
        let ExprKind::Chain(first, links) = &expr.kind else {
            return None;
        };
        let Operator::Comparison(comparison) = links[0].operator else {
            return None;
        };
        let (left, right) = (self.of_term(first)?, self.of_term(&links[0].operand)?);
        let mut bounds = [left.differences, right.differences].concat();
        // A comparison also fails where a difference is missing.
        if !holds && !bounds.is_empty() {
            return None;
        }
        let excess = left.value.minus(&right.value);
        bounds.push(match (comparison, holds) {
            (Comparison::Equal, true) | (Comparison::Unequal, false) => {
                return Some((bounds, Some(excess)));
            }
            (Comparison::Equal, false) | (Comparison::Unequal, true) => return None,
            (Comparison::AtLeast, true) | (Comparison::Less, false) => excess,
            (Comparison::Greater, true) | (Comparison::AtMost, false) => excess.shifted(-1),
            (Comparison::AtMost, true) | (Comparison::Greater, false) => excess.negated(),
            (Comparison::Less, true) | (Comparison::AtLeast, false) => excess.opposite(),
        });
        Some((bounds, None))
    }

    /// A term that exists where `sum` is at least zero. It may be followed by `+` or `-`.
    pub fn text(&self, sum: &Affine) -> String {
        let (added, subtracted) = self.sides(sum);
        let grouped = |side: String| {
            if side.contains('+') {
                format!("({side})")
            } else {
                side
            }
        };
        if subtracted == "0" {
            added
        } else {
            format!("{}-{}", grouped(added), grouped(subtracted))
        }
    }

    /// Says that `sum` is at least zero.
    pub fn bound_text(&self, sum: &Affine) -> String {
        let (added, subtracted) = self.sides(sum);
        format!("{added}>={subtracted}")
    }

    /// What is added, and what is subtracted.
    fn sides(&self, sum: &Affine) -> (String, String) {
        let side = |side: Affine| {
            let multiple = |(variable, factor): &(Var, BigInt)| match &self.0[*variable as usize] {
                name if factor.is_one() => name.clone(),
                name => format!("{factor}*{name}"),
            };
            let mut parts: Vec<String> = side.terms.iter().map(multiple).collect();
            if !side.constant.is_zero() || parts.is_empty() {
                parts.push(side.constant.to_string());
            }
            parts.join("+")
        };
        (
            side(sum.positive_part()),
            side(sum.negated().positive_part()),
        )
    }
}

/// Whether it is a term with a variable, that has a value whatever its variables are. Such a term
/// may be put for a variable. Constants follow other rules: they can be negative.
pub(super) fn always_exists(term: &Expr) -> bool {
    let grows = |link: &Link| {
        matches!(
            link.operator,
            Operator::Arithmetic(Arithmetic::Add | Arithmetic::Multiply)
        )
    };
    let is_plain = |part: &Expr| match &part.kind {
        ExprKind::Number(value) => value.sign() != Sign::Minus,
        ExprKind::Variable(_) => true,
        ExprKind::Chain(_, links) => links.iter().all(grows),
        _ => false,
    };
    term.parts().all(is_plain) && !term.variables().is_empty()
}
