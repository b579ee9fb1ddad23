//! Lowers a linear combination of counts and terms, such as `c[2*n+1] - 2*c[n] + T[n]`.
//!
//! A count can take infinitely many values, so it is held as matrices and not as an automaton. It
//! can be added to others and multiplied by constants, but nothing else. So the expression is
//! flattened to a list of summands, each with its factor.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{System, Track};

use super::tree::TreeWalk;
use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::formats::Matrices;
use crate::library::Library;
use crate::logic::Piecewise;
use crate::syntax::ast::{Arithmetic, Expr, ExprKind, Link, Operator};
use crate::syntax::{ItemKind, Name};

pub(crate) struct Combination {
    pub summands: Vec<Summand>,
    /// The system of a variable to which nothing else gives one.
    pub system: Arc<System>,
}

pub(crate) struct Summand {
    pub factor: BigInt,
    pub part: Part,
    pub span: Span,
}

pub(crate) enum Part {
    /// A count, with an index for each of its tracks.
    Count(Arc<Matrices>, Vec<Piecewise>),
    /// A term that has no count in it.
    Term(Piecewise, Arc<System>),
}

/// A word takes precedence over a count of its name.
fn is_count(name: &Name, library: &Library) -> bool {
    !library.has(ItemKind::Word, &name.text) && library.has(ItemKind::Count, &name.text)
}

pub(super) fn has_count(expr: &Expr, library: &Library) -> bool {
    let mut parts = expr.parts();
    parts.any(|part| matches!(&part.kind, ExprKind::Index(name, _) if is_count(name, library)))
}

fn is_constant(expr: &Expr) -> bool {
    let mut parts = expr.parts();
    !parts.any(|part| {
        matches!(
            part.kind,
            ExprKind::Variable(_) | ExprKind::Index(..) | ExprKind::Call(..)
        )
    })
}

impl TreeWalk<'_> {
    /// Where the text names no system, that of its first count or word is in force.
    pub fn combination(&mut self, root: &Expr) -> Result<Combination> {
        self.default = self.first_system(root)?;
        let mut summands = Vec::new();
        self.add_summands(root, 1.into(), &mut summands)?;
        let system = self.system(root.ambient)?;
        Ok(Combination { summands, system })
    }

    fn first_system(&self, root: &Expr) -> Result<Option<Arc<System>>> {
        let indexed = root.parts().find_map(|part| match &part.kind {
            ExprKind::Index(name, _) => Some(name),
            _ => None,
        });
        let tracks = match indexed {
            None => return Ok(None),
            Some(name) if is_count(name, self.lowerer.library) => self
                .lowerer
                .library
                .count(name, self.lowerer.meter)?
                .tracks
                .clone(),
            Some(name) => self
                .lowerer
                .library
                .word(name, self.lowerer.meter)?
                .tracks
                .clone(),
        };
        Ok(tracks.iter().find_map(Track::system).cloned())
    }

    fn add_summands(&mut self, expr: &Expr, factor: BigInt, sum: &mut Vec<Summand>) -> Result<()> {
        let part = match &expr.kind {
            ExprKind::Negate(operand) => return self.add_summands(operand, -factor, sum),
            ExprKind::Chain(first, links) if is_sum(links) => {
                self.add_summands(first, factor.clone(), sum)?;
                for link in links {
                    let is_subtracted = link.operator == Operator::Arithmetic(Arithmetic::Subtract);
                    let signed = if is_subtracted {
                        -&factor
                    } else {
                        factor.clone()
                    };
                    self.add_summands(&link.operand, signed, sum)?;
                }
                return Ok(());
            }
            ExprKind::Chain(_, links)
                if is_product(links)
                    && let (constants, varying) = expr
                        .operands()
                        .partition::<Vec<_>, _>(|operand| is_constant(operand))
                    && let [varying] = varying[..] =>
            {
                let mut product = factor;
                for constant in constants {
                    product *= self.constant(constant)?;
                }
                return self.add_summands(varying, product, sum);
            }
            ExprKind::Index(name, indices) if is_count(name, self.lowerer.library) => {
                self.indexed_count(name, indices, expr.span)?
            }
            _ => {
                let term = self.term_without_count(expr)?;
                let system = self.system_for([&term], expr.ambient, expr.span)?;
                Part::Term(term, system)
            }
        };
        let span = expr.span;
        sum.push(Summand { factor, part, span });
        Ok(())
    }

    fn constant(&mut self, expr: &Expr) -> Result<BigInt> {
        match self.term(expr)?.as_constant() {
            Some(value) => Ok(value.clone()),
            None => fail!(expr.span => "a constant is needed here"),
        }
    }

    fn term_without_count(&mut self, expr: &Expr) -> Result<Piecewise> {
        if has_count(expr, self.lowerer.library) {
            let message = "a count can only be added, subtracted, or multiplied by a constant";
            let hint = "if it has finitely many values, make it a word with `word`; \
                        if it grows no faster than its argument, a function with `guess`";
            return Err(Diagnostic::error(message).at(expr.span).hinting(hint));
        }
        self.term(expr)
    }

    fn indexed_count(&mut self, name: &Name, indices: &[Expr], whole: Span) -> Result<Part> {
        let count = self.lowerer.library.count(name, self.lowerer.meter)?;
        if count.tracks.len() != indices.len() {
            let arity = counted(count.tracks.len(), "argument");
            fail!(whole => "{} takes {arity}, but is given {}", name.text, indices.len());
        }
        let outer_default = self.default.take();
        let mut terms = Vec::new();
        for (track, index) in count.tracks.iter().zip(indices) {
            self.default = track.system().cloned();
            let term = self.term_without_count(index)?;
            let written = Track::Number(self.system_for([&term], index.ambient, index.span)?);
            if written != *track {
                fail!(index.span => "{} reads {track} here, but this index is in {written}", name.text);
            }
            terms.push(term);
        }
        self.default = outer_default;
        Ok(Part::Count(count, terms))
    }
}

fn is_sum(links: &[Link]) -> bool {
    matches!(
        links[0].operator,
        Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)
    )
}

fn is_product(links: &[Link]) -> bool {
    let times = Operator::Arithmetic(Arithmetic::Multiply);
    links.iter().all(|link| link.operator == times)
}
