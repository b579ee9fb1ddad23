//! Takes a quantifier apart into arithmetic, which gives a range, and a test at some places.
//!
//! `Au,v (u>=i & u<i+n & u+j=v+i) => W[u]=W[v]` is the negation of an `E`. Its range is the three
//! comparisons, its test `~(W[u]=W[v])`, and its places are `u` and `v`.

use walnut_automata::meter::MeteredResult;

use super::printer::{CONJUNCT, Printed, Printer};
use super::sums::{Sum, Sums};
use crate::logic::Affine;
use crate::syntax::ast::{Connective, Expr, ExprKind, Link, Operator, Quantifier};

/// A formula, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub expr: &'a Expr,
    pub holds: bool,
}

impl Literal<'_> {
    /// As an operand of `&`.
    pub fn text(&self, printer: &mut Printer) -> MeteredResult<String> {
        let text = printer.text(self.expr, CONJUNCT)?;
        Ok(if self.holds { text } else { negation(text) })
    }
}

pub(super) fn negation(text: String) -> String {
    let is_enclosed = |inner: &str| {
        let depths = inner.chars().scan(0_i32, |depth, own| {
            *depth = depth
                .strict_add((own == '(').into())
                .strict_sub((own == ')').into());
            Some(*depth)
        });
        depths.min().is_none_or(|least| least >= 0)
    };
    let enclosed = |text: &str| {
        text.strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .is_some_and(is_enclosed)
    };
    match text.strip_prefix('~') {
        Some(operand) if enclosed(operand) || Printed::any(operand.to_string()).1 > CONJUNCT => {
            operand.to_string()
        }
        _ if enclosed(&text) => format!("~{text}"),
        _ => format!("~{}", Printed::any(text).within(CONJUNCT)),
    }
}

/// The literals whose conjunction is `expr`, or if it does not hold its negation.
pub(super) fn conjuncts(expr: &Expr, holds: bool) -> Vec<Literal<'_>> {
    match &expr.kind {
        ExprKind::Not(operand) => return conjuncts(operand, !holds),
        ExprKind::Chain(first, links) => {
            if joins_by(
                links,
                if holds {
                    Connective::And
                } else {
                    Connective::Or
                },
            ) {
                return expr
                    .operands()
                    .flat_map(|operand| conjuncts(operand, holds))
                    .collect();
            }
            if !holds && links.len() == 1 && joins_by(links, Connective::Implies) {
                return [conjuncts(first, true), conjuncts(&links[0].operand, false)].concat();
            }
        }
        _ => {}
    }
    vec![Literal { expr, holds }]
}

/// `E variables. range & test`, or its negation.
pub(super) struct Block<'a> {
    pub is_negated: bool,
    pub variables: Vec<String>,
    pub sums: Sums,
    pub range: Vec<Literal<'a>>,
    /// What the range says: these are at least zero, and these are zero.
    pub bounds: Vec<Affine>,
    pub equations: Vec<Affine>,
    pub test: Vec<Literal<'a>>,
}

/// A greatest term of a test that is a sum.
pub(super) struct Place<'a> {
    pub text: String,
    pub sum: Sum,
    pub occurrences: Vec<&'a Expr>,
}

impl<'a> Block<'a> {
    pub fn of(mut expr: &'a Expr) -> Option<Block<'a>> {
        let ExprKind::Quantified(outermost, ..) = expr.kind else {
            return None;
        };
        let mut variables = Vec::new();
        while let ExprKind::Quantified(quantifier, names, body) = &expr.kind
            && *quantifier == outermost
        {
            variables.extend(names.iter().map(|name| name.text.clone()));
            expr = body;
        }
        let is_negated = outermost == Quantifier::All;
        let mut block = Block {
            is_negated,
            variables,
            sums: Sums(expr.free_names()),
            range: Vec::new(),
            bounds: Vec::new(),
            equations: Vec::new(),
            test: Vec::new(),
        };
        for literal in conjuncts(expr, !is_negated) {
            match block.sums.of_comparison(literal.expr, literal.holds) {
                Some((bounds, equation)) => {
                    block.range.push(literal);
                    block.bounds.extend(bounds);
                    block.equations.extend(equation);
                }
                None => block.test.push(literal),
            }
        }
        Some(block)
    }

    /// The places of these literals; `None` if a quantifier in them hides one of its variables.
    pub fn places(
        &self,
        literals: &[Literal<'a>],
        printer: &mut Printer,
    ) -> MeteredResult<Option<Vec<Place<'a>>>> {
        let mut places: Vec<Place> = Vec::new();
        let mut pending: Vec<&Expr> = literals.iter().rev().map(|literal| literal.expr).collect();
        while let Some(expr) = pending.pop() {
            if let ExprKind::Quantified(_, names, _) = &expr.kind
                && names
                    .iter()
                    .any(|name| self.sums.variable(&name.text).is_some())
            {
                return Ok(None);
            }
            let Some(sum) = self
                .sums
                .of_term(expr)
                .filter(|_| !expr.variables().is_empty())
            else {
                pending.extend(expr.operands().rev());
                continue;
            };
            let text = printer.text(expr, CONJUNCT)?;
            match places.iter_mut().find(|place| place.text == text) {
                Some(place) => place.occurrences.push(expr),
                None => places.push(Place {
                    text,
                    sum,
                    occurrences: vec![expr],
                }),
            }
        }
        Ok(Some(places))
    }
}

impl Place<'_> {
    /// The truth of a conjunction wherever this place is missing, if nothing else matters to it.
    pub fn truth_without(&self, literals: &[Literal]) -> Option<bool> {
        let truths = || {
            literals
                .iter()
                .map(|own| self.truth_of(own.expr).map(|truth| truth == own.holds))
        };
        if truths().any(|truth| truth == Some(false)) {
            return Some(false);
        }
        truths().all(|truth| truth == Some(true)).then_some(true)
    }

    fn truth_of(&self, expr: &Expr) -> Option<bool> {
        let is_comparison = matches!(&expr.kind, ExprKind::Chain(_, links) if matches!(links[0].operator, Operator::Comparison(_)));
        if is_comparison || matches!(expr.kind, ExprKind::Call(..)) {
            let is_here = |part: &Expr| self.occurrences.iter().any(|&own| std::ptr::eq(own, part));
            return expr.parts().any(is_here).then_some(false);
        }
        for holds in [true, false] {
            let literals = conjuncts(expr, holds);
            if !std::ptr::eq(literals[0].expr, expr) {
                return self.truth_without(&literals).map(|truth| truth == holds);
            }
        }
        None
    }
}

/// Whether a chain has only this connective.
pub(super) fn joins_by(links: &[Link], connective: Connective) -> bool {
    let operator = Operator::Connective(connective);
    links.iter().all(|link| link.operator == operator)
}
