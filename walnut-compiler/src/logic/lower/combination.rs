//! Lowers an expression with counts, such as `c[2*n+1] - 2*c[n] + T[n]*digitsum(n)`.
//!
//! A count can take infinitely many values, so it is held as matrices and not as an automaton. The
//! expression is flattened to a list of summands, each with its factor, over the integers. Where a formula
//! needs a term or a comparison of it, the [`Counter`] finds an automaton.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::numeration::{System, Track};

use super::RealExpression;
use super::tree::TreeWalk;
use crate::base::diagnostic::{Result, Span, counted, fail};
use crate::formats::Matrices;
use crate::library::Library;
use crate::logic::{Formula, Piecewise, Var};
use crate::syntax::ast::{Arithmetic, Builtin, Comparison, Expr, ExprKind, Link, Operator};
use crate::syntax::{ItemKind, Name};

/// Turns counts into what the evaluators know. Lowering cannot, since that takes an evaluation.
pub(crate) trait Counter {
    /// The count as a word or as a function.
    fn term(&self, count: Combination) -> Result<Piecewise>;
    fn remainder(&self, count: Combination, modulus: &BigInt) -> Result<Piecewise>;
    /// Says that the count has this `comparison` to 0.
    fn sign(&self, count: Combination, comparison: Comparison) -> Result<Formula>;
    /// The same for an expression with an irrational number.
    fn real_sign(&self, difference: RealExpression, comparison: Comparison) -> Result<Formula>;
}

pub(crate) struct Combination {
    pub summands: Vec<Summand>,
    /// The system of a variable to which nothing else gives one.
    pub system: Arc<System>,
    pub span: Span,
}

pub(crate) struct Summand {
    pub factor: BigInt,
    pub part: Part,
    pub span: Span,
}

pub(crate) enum Part {
    /// A count, with an index for each of its tracks.
    Count(Arc<Matrices>, Vec<Piecewise>),
    DigitSum(Piecewise, Arc<System>),
    /// Any other term.
    Term(Piecewise, Arc<System>),
    Product([Vec<Summand>; 2]),
    /// A division that must leave no remainder. The divisor is not zero.
    Quotient(Vec<Summand>, BigInt),
    /// `sum{variables: range: summands}`
    Sum(Vec<Var>, Formula, Vec<Summand>),
}

/// The start of a chain that reads `count % modulus`, and has so many links.
pub(super) struct Dividend {
    pub count: Combination,
    pub modulus: BigInt,
    pub links: usize,
}

/// A word takes precedence over a count of its name.
fn is_count(name: &Name, library: &Library) -> bool {
    !library.has(ItemKind::Word, &name.text) && library.has(ItemKind::Count, &name.text)
}

fn is_count_itself(expr: &Expr, library: &Library) -> bool {
    match &expr.kind {
        ExprKind::Index(name, _) => is_count(name, library),
        ExprKind::Builtin(function, _) => *function == Builtin::DigitSum,
        kind => matches!(kind, ExprKind::Sum(..)),
    }
}

pub(super) fn has_count(expr: &Expr, library: &Library) -> bool {
    expr.parts().any(|part| is_count_itself(part, library))
}

fn is_constant(expr: &Expr) -> bool {
    let mut parts = expr.parts();
    !parts.any(|part| {
        matches!(
            part.kind,
            ExprKind::Variable(_)
                | ExprKind::Index(..)
                | ExprKind::Call(..)
                | ExprKind::Builtin(Builtin::DigitSum, _)
        )
    })
}

/// Whether the value of `expr` is made of a variable, other than through a letter.
fn has_number(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Variable(_) | ExprKind::Call(..) | ExprKind::Extreme(..) => true,
        ExprKind::Index(..) => false,
        ExprKind::Builtin(Builtin::If, arguments) => arguments[1..].iter().any(has_number),
        _ => expr.operands().any(has_number),
    }
}

fn is(operator: Arithmetic) -> impl Fn(&Link) -> bool {
    move |link| link.operator == Operator::Arithmetic(operator)
}

fn operands<'e>(first: &'e Expr, links: &'e [Link]) -> impl Iterator<Item = &'e Expr> {
    [first]
        .into_iter()
        .chain(links.iter().map(|link| &link.operand))
}

impl TreeWalk<'_> {
    /// Whether the value of `expr` is calculated from a count by arithmetic. A remainder is a letter, and
    /// so is not.
    pub fn is_counted(&self, expr: &Expr) -> bool {
        self.has_counts
            && match &expr.kind {
                ExprKind::Negate(operand) => self.is_counted(operand),
                ExprKind::Chain(first, links) => self.is_counted_chain(first, links),
                _ => is_count_itself(expr, self.lowerer.library),
            }
    }

    fn is_counted_chain(&self, first: &Expr, links: &[Link]) -> bool {
        if links
            .iter()
            .any(|link| !matches!(link.operator, Operator::Arithmetic(_)))
        {
            return false;
        }
        let last_remainder = links.iter().rposition(is(Arithmetic::Remainder));
        let later = || operands(first, links).skip(last_remainder.map_or(0, |place| place + 2));
        let multiplies_numbers = links.iter().all(is(Arithmetic::Multiply))
            && later().filter(|operand| has_number(operand)).count() > 1;
        multiplies_numbers || later().any(|operand| self.is_counted(operand))
    }

    /// Where the text names no system, that of its first count or word is in force.
    pub fn whole_combination(&mut self, root: &Expr) -> Result<Combination> {
        self.has_counts = true;
        self.default = self.first_system(root)?.or(self.default.take());
        self.combination(root)
    }

    pub fn combination(&mut self, expr: &Expr) -> Result<Combination> {
        Ok(Combination {
            summands: self.summands(expr)?,
            system: self.system(expr.ambient)?,
            span: expr.span,
        })
    }

    /// A comparison of which one side at least [is counted](Self::is_counted).
    pub fn count_comparison(
        &mut self,
        (left, comparison, right): (&Expr, Comparison, &Expr),
        whole: &Expr,
    ) -> Result<Formula> {
        let mut difference = self.combination(left)?;
        difference
            .summands
            .extend(scaled(self.summands(right)?, &BigInt::from(-1)));
        difference.span = whole.span;
        self.lowerer.counter.sign(difference, comparison)
    }

    /// If a chain begins as `c[n] % m` does, the value of that part and how many links it has.
    pub fn remainder_of_count(
        &mut self,
        first: &Expr,
        links: &[Link],
    ) -> Result<Option<(Piecewise, usize)>> {
        let Some(Dividend {
            count,
            modulus,
            links,
        }) = self.counted_dividend(first, links)?
        else {
            return Ok(None);
        };
        Ok(Some((
            self.lowerer.counter.remainder(count, &modulus)?,
            links,
        )))
    }

    pub fn counted_dividend(&mut self, first: &Expr, links: &[Link]) -> Result<Option<Dividend>> {
        let ends_a_count = |&place: &usize| {
            is(Arithmetic::Remainder)(&links[place])
                && self.is_counted_chain(first, &links[..place])
        };
        let Some(place) = (0..links.len())
            .filter(|_| self.has_counts)
            .rfind(ends_a_count)
        else {
            return Ok(None);
        };
        let link = &links[place];
        let count = Combination {
            summands: self.product(first, &links[..place])?,
            system: self.system(link.ambient)?,
            span: first.span.to(link.operand.span),
        };
        Ok(Some(Dividend {
            count,
            modulus: self.divisor(&link.operand)?,
            links: place + 1,
        }))
    }

    pub fn first_system(&self, root: &Expr) -> Result<Option<Arc<System>>> {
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

    fn summands(&mut self, expr: &Expr) -> Result<Vec<Summand>> {
        let minus_one = &BigInt::from(-1);
        let is_sum = |link: &Link| is(Arithmetic::Add)(link) || is(Arithmetic::Subtract)(link);
        let part = match &expr.kind {
            ExprKind::Negate(operand) => return Ok(scaled(self.summands(operand)?, minus_one)),
            ExprKind::Chain(first, links) if is_sum(&links[0]) => {
                let mut sum = self.summands(first)?;
                for link in links {
                    let more = self.summands(&link.operand)?;
                    sum.extend(if is(Arithmetic::Add)(link) {
                        more
                    } else {
                        scaled(more, minus_one)
                    });
                }
                return Ok(sum);
            }
            ExprKind::Chain(first, links)
                if matches!(links[0].operator, Operator::Arithmetic(_)) =>
            {
                return self.product(first, links);
            }
            ExprKind::Index(name, indices) if is_count(name, self.lowerer.library) => {
                self.indexed_count(name, indices, expr.span)?
            }
            ExprKind::Builtin(Builtin::DigitSum, arguments) => {
                let number = self.natural_term(&arguments[0])?;
                let system = self.system_for([&number], arguments[0].ambient, expr.span)?;
                Part::DigitSum(number, system)
            }
            ExprKind::Sum(names, parts) => {
                Name::check_distinct(names)?;
                let lower =
                    |walk: &mut Self| Ok((walk.formula(&parts[0])?, walk.summands(&parts[1])?));
                let (variables, (range, summands)) = self.with_bound(names, lower)?;
                Part::Sum(variables, range, summands)
            }
            _ => {
                let term = self.natural_term(expr)?;
                let system = self.system_for([&term], expr.ambient, expr.span)?;
                Part::Term(term, system)
            }
        };
        Ok(alone(part, expr.span))
    }

    fn natural_term(&mut self, expr: &Expr) -> Result<Piecewise> {
        self.with_integers(false, |walk| walk.term(expr))
    }

    /// A chain of `*`, `/` and `%`.
    fn product(&mut self, first: &Expr, links: &[Link]) -> Result<Vec<Summand>> {
        let plain = self.links_of_plain_term(first, links);
        let span_to = |links: &[Link]| {
            links
                .last()
                .map_or(first.span, |last| first.span.to(last.operand.span))
        };
        let mut product = match &links[..plain] {
            [] => self.summands(first)?,
            links => {
                let term = self.with_integers(false, |walk| walk.chain_value(first, links))?;
                let system = self.system_for([&term], links[0].ambient, span_to(links))?;
                alone(Part::Term(term, system), span_to(links))
            }
        };
        for (place, link) in links.iter().enumerate().skip(plain) {
            let span = span_to(&links[..=place]);
            product = if is(Arithmetic::Divide)(link) {
                alone(Part::Quotient(product, self.divisor(&link.operand)?), span)
            } else if is_constant(&link.operand) {
                scaled(product, &self.constant(&link.operand)?)
            } else if let Some(constant) = constant_of(&product) {
                scaled(self.summands(&link.operand)?, &constant)
            } else {
                alone(
                    Part::Product([product, self.summands(&link.operand)?]),
                    span,
                )
            };
        }
        Ok(product)
    }

    /// How many links at the start of a product make a term as it is in any predicate. There a division
    /// rounds down, and one factor at most is a number.
    fn links_of_plain_term(&self, first: &Expr, links: &[Link]) -> usize {
        let remainders = links
            .iter()
            .rposition(is(Arithmetic::Remainder))
            .map_or(0, |place| place + 1);
        let mut numbers = 0;
        let is_plain = |&(place, operand): &(usize, &Expr)| {
            numbers += usize::from(has_number(operand) && place >= remainders);
            place <= remainders && remainders > 0 || (numbers < 2 && !self.is_counted(operand))
        };
        let plain = operands(first, links)
            .enumerate()
            .take_while(is_plain)
            .count()
            .saturating_sub(1);
        // A mere product is taken over the integers, so that `2*(n-5)` and `(n-5)*T[n]` can be negative.
        let only_multiplies = links[..plain].iter().all(is(Arithmetic::Multiply));
        if only_multiplies { 0 } else { plain }
    }

    fn divisor(&mut self, expr: &Expr) -> Result<BigInt> {
        let divisor = self.constant(expr)?;
        if divisor.is_zero() {
            fail!(expr.span => "division by zero");
        }
        Ok(divisor)
    }

    pub fn constant(&mut self, expr: &Expr) -> Result<BigInt> {
        match self.term(expr)?.as_constant() {
            Some(value) => Ok(value.clone()),
            None => fail!(expr.span => "a constant is needed here"),
        }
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
            let term = self.natural_term(index)?;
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

fn alone(part: Part, span: Span) -> Vec<Summand> {
    let factor = BigInt::one();
    vec![Summand { factor, part, span }]
}

fn scaled(mut summands: Vec<Summand>, factor: &BigInt) -> Vec<Summand> {
    for summand in &mut summands {
        summand.factor *= factor;
    }
    summands
}

pub(super) fn constant_of(summands: &[Summand]) -> Option<BigInt> {
    let constant = |summand: &Summand| match &summand.part {
        Part::Term(term, _) => Some(term.as_constant()? * &summand.factor),
        _ => None,
    };
    summands.iter().map(constant).sum()
}
