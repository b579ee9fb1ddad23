//! Counts inside predicates.
//!
//! A count has an automaton if it has finitely many values, which make it a word, or if its digits keep pace
//! with those of its arguments, which makes it a function. A count with no negative entry can also be
//! compared with a constant. Neither of the first two can be told beforehand, so they are tried in turns.

use std::cell::RefCell;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use walnut_automata::meter::Stop;
use walnut_automata::numeration::{Automaton, System, Track, as_letter, letter_of};

use super::expression::Expression;
use super::parameters::Parameter;
use crate::algorithms::counts::words::{self, Reading};
use crate::algorithms::counts::{self, functions};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, abridged, fail};
use crate::commands::Run;
use crate::commands::limits::{Compared, OpenForm, compared, only_in_sentences};
use crate::commands::tuning::COUNT_EFFORTS;
use crate::formats::Matrices;
use crate::logic::{
    Combination, Counter, Formula, Part, Piecewise, RealExpression, Relation, Summand, Term,
    TermBuilder, Var,
};
use crate::syntax::ast::{Comparison, Connective};

/// A comparison for which no automaton was found. The formula has `flag=0` in its place.
pub(super) struct Open {
    pub flag: Parameter,
    pub parameters: Vec<Parameter>,
    pub side: Side,
    pub comparison: Comparison,
    pub span: Span,
}

/// What is compared with 0.
pub(super) enum Side {
    Count(Matrices),
    Real(Box<OpenForm>),
}

/// Gives each comparison one `effort`, and leaves it open if that does not suffice.
pub(super) struct Deferring<'a> {
    pub run: &'a Run<'a>,
    pub effort: u64,
    pub open: RefCell<Vec<Open>>,
}

impl Counter for Run<'_> {
    fn term(&self, count: Combination) -> Result<Piecewise> {
        let whole = Counted::of(self, &count.summands, &count.system, count.span)?;
        for effort in COUNT_EFFORTS {
            if let Some(term) = whole.as_term(effort)? {
                return Ok(term);
            }
            if count.summands.len() > 1
                && let Some(parts) = whole.each_as_term(&count.summands, effort)?
            {
                return whole
                    .builder()
                    .linear_term(with_plain_terms(parts, count.summands));
            }
        }
        let message = format!("no automaton was found for the values of {}", whole.name);
        let hint = "only a count with finitely many values, or one that grows in step with its argument, \
                    can stand here; others can be compared, or taken modulo a number";
        Err(Diagnostic::error(message).at(count.span).hinting(hint))
    }

    fn remainder(&self, count: Combination, modulus: &BigInt) -> Result<Piecewise> {
        if as_letter(modulus).is_none() {
            fail!(count.span => "the remainder of a count is a letter, and {modulus} is too large for one");
        }
        let whole = Counted::of(self, &count.summands, &count.system, count.span)?;
        whole.letter(&words::word(
            &whole.least,
            &Reading::Modulo(modulus),
            self.meter,
        )?)
    }

    fn sign(&self, count: Combination, comparison: Comparison) -> Result<Formula> {
        let whole = Counted::of(self, &count.summands, &count.system, count.span)?;
        let span = count.span;
        whole
            .sign(count.summands, comparison, &COUNT_EFFORTS)?
            .ok_or_else(|| undecided(self, span, ""))
    }

    fn real_sign(&self, difference: RealExpression, comparison: Comparison) -> Result<Formula> {
        let span = difference.tree.span;
        match compared(self, difference, comparison)? {
            Compared::Plainly(formula) => Ok(formula),
            Compared::Open(..) => Err(only_in_sentences(self, span)),
        }
    }
}

impl Counter for Deferring<'_> {
    fn term(&self, count: Combination) -> Result<Piecewise> {
        self.run.term(count)
    }

    fn remainder(&self, count: Combination, modulus: &BigInt) -> Result<Piecewise> {
        self.run.remainder(count, modulus)
    }

    fn sign(&self, count: Combination, comparison: Comparison) -> Result<Formula> {
        let span = count.span;
        let whole = Counted::of(self.run, &count.summands, &count.system, span)?;
        if let Some(formula) = whole.sign(count.summands, comparison, &[self.effort])? {
            return Ok(formula);
        }
        let domain = whole.builder().holding(&whole.domain, &whole.name);
        let side = (Side::Count(whole.least), whole.parameters);
        Ok(self.leave_open(side, comparison, domain, (&whole.system, span)))
    }

    fn real_sign(&self, difference: RealExpression, comparison: Comparison) -> Result<Formula> {
        let (system, span) = (difference.system.clone(), difference.tree.span);
        Ok(match compared(self.run, difference, comparison)? {
            Compared::Plainly(formula) => formula,
            Compared::Open(form, domain) => {
                let parameters = form.parameters.clone();
                self.leave_open(
                    (Side::Real(form), parameters),
                    comparison,
                    domain,
                    (&system, span),
                )
            }
        })
    }
}

impl Deferring<'_> {
    /// The formula that stands for an open comparison, which has a value on its `domain`.
    fn leave_open(
        &self,
        (side, parameters): (Side, Vec<Parameter>),
        comparison: Comparison,
        domain: Formula,
        (system, span): (&Arc<System>, Span),
    ) -> Formula {
        let flag = self.run.variables.temporary();
        let zero = Term::constant(BigInt::ZERO, span);
        let is_set = Formula::compare(Term::variable(flag, span), Comparison::Equal, zero, system);
        self.open.borrow_mut().push(Open {
            flag: (flag, Track::Number(system.clone())),
            parameters,
            side,
            comparison,
            span,
        });
        Formula::joined(Connective::And, [domain, is_set])
    }
}

/// The `count` as a word or as a function, if one of these `efforts` finds that. It need be right only where
/// it is `restricted`, as [`super::restricted`] makes it.
pub(crate) fn synchronized(
    run: &Run,
    count: &Combination,
    restricted: &Matrices,
    efforts: &[u64],
) -> Result<Option<Piecewise>> {
    let mut counted = Counted::of(run, &count.summands, &count.system, count.span)?;
    let mut forms = vec![counted.least.clone(), restricted.clone()];
    forms.dedup();
    for &effort in efforts {
        for form in &forms {
            counted.least = form.clone();
            if let Some(term) = counted.as_term(effort)? {
                return Ok(Some(term));
            }
        }
    }
    Ok(None)
}

/// `progress` says what is known, and starts with a semicolon unless it is empty.
pub(super) fn undecided(run: &Run, span: Span, progress: &str) -> Diagnostic {
    let text = abridged(&run.text()[span.range()]);
    let hint = "comparing counts is undecidable in general; \
                `word` and `guess` try longer to find an automaton for one";
    Diagnostic::error(format!("`{text}` is undecided{progress}"))
        .at(span)
        .hinting(hint)
}

/// What `work` gives within this `effort`, if anything.
pub(crate) fn attempt<T>(
    run: &Run,
    effort: u64,
    work: impl FnOnce() -> Result<Option<T>>,
) -> Result<Option<T>> {
    let metered = || match work() {
        Err(error) if let Some(stop) = error.stop() => Err(stop),
        other => Ok(other),
    };
    match run
        .projector
        .log
        .ignoring(|| run.meter.attempt(effort, metered))
    {
        Err(Stop::TooLarge(_)) => Ok(None),
        outcome => Ok(outcome?.transpose()?.flatten()),
    }
}

/// The `found` terms in the places of the counts among the `summands`, and each with its factor.
fn with_plain_terms(found: Vec<Piecewise>, summands: Vec<Summand>) -> Vec<(BigInt, Piecewise)> {
    let mut found = found.into_iter();
    let term_of = |summand: Summand| match summand.part {
        Part::Term(term, _) => (summand.factor, term),
        _ => (summand.factor, found.next().expect("each count has one")),
    };
    summands.into_iter().map(term_of).collect()
}

/// A count in a predicate, as a function of its free variables.
struct Counted<'a> {
    run: &'a Run<'a>,
    expression: Expression,
    parameters: Vec<Parameter>,
    least: Matrices,
    /// Where it has a value.
    domain: Relation,
    /// That of its first variable, in which it is a number if it is a function.
    system: Arc<System>,
    name: String,
    span: Span,
}

impl<'a> Counted<'a> {
    fn of(
        run: &'a Run<'a>,
        summands: &[Summand],
        in_force: &Arc<System>,
        span: Span,
    ) -> Result<Self> {
        Counted::of_expression(run, Expression::of(run, summands)?, in_force, span)
    }

    fn of_expression(
        run: &'a Run<'a>,
        expression: Expression,
        in_force: &Arc<System>,
        span: Span,
    ) -> Result<Self> {
        let parameters = expression.parameters();
        let first = parameters.first().and_then(|(_, track)| track.system());
        Ok(Counted {
            run,
            least: expression.least(run, &parameters).at(span)?,
            domain: expression.domain(run)?,
            system: first.unwrap_or(in_force).clone(),
            name: format!("`{}`", abridged(&run.text()[span.range()])),
            expression,
            parameters,
            span,
        })
    }

    fn builder(&self) -> TermBuilder<'_> {
        self.run.terms(&self.system, self.span)
    }

    fn variables(&self) -> Vec<Var> {
        self.parameters
            .iter()
            .map(|parameter| parameter.0)
            .collect()
    }

    fn within_domain(&self, term: Piecewise) -> Piecewise {
        match self.domain.verdict() {
            Some(true) => term,
            _ => self
                .builder()
                .only_where(term, self.builder().holding(&self.domain, &self.name)),
        }
    }

    fn constant(&self, value: BigInt) -> Piecewise {
        self.within_domain(Term::constant(value, self.span).into())
    }

    fn letter(&self, word: &Automaton) -> Result<Piecewise> {
        if self.parameters.is_empty() {
            return Ok(self.constant(word.letters()[0].into()));
        }
        let word = Relation::of(word, self.variables()).wherever(&self.domain, self.run.meter)?;
        Ok(self.builder().letter_of(&word, &self.name))
    }

    fn as_word(&self, effort: u64) -> Result<Option<Automaton>> {
        attempt(self.run, effort, || {
            Ok(words::of_least_rank(&self.least, self.run.meter)?)
        })
    }

    fn as_term(&self, effort: u64) -> Result<Option<Piecewise>> {
        let run = self.run;
        if self.parameters.is_empty() {
            return Ok(Some(self.constant(counts::value(
                &self.least,
                &[],
                run.meter,
            )?)));
        }
        if let Some(word) = self.as_word(effort)? {
            return self.letter(&word).map(Some);
        }
        let mut systems = self.least.tracks.iter().filter_map(Track::system);
        if !systems.all(|system| system.is_understood()) {
            return Ok(None);
        }
        let Some(graph) = attempt(run, effort, || {
            functions::graph(&self.least, &self.system, run.projector)
        })?
        else {
            return Ok(None);
        };
        let variables = [self.variables(), vec![run.variables.temporary()]].concat();
        let value = self
            .builder()
            .value_of(&Relation::of(&graph, variables), &self.name)?;
        Ok(Some(self.within_domain(value)))
    }

    /// A term for each of the `summands` that is no term yet, without its factor.
    fn each_as_term(&self, summands: &[Summand], effort: u64) -> Result<Option<Vec<Piecewise>>> {
        let mut terms = Vec::new();
        for summand in summands
            .iter()
            .filter(|summand| !matches!(summand.part, Part::Term(..)))
        {
            let alone = Expression::of_part(self.run, &BigInt::one(), summand)?;
            let alone = Counted::of_expression(self.run, alone, &self.system, summand.span)?;
            match alone.as_term(effort)? {
                Some(term) => terms.push(term),
                None => return Ok(None),
            }
        }
        Ok(Some(terms))
    }

    /// Says that it has this `comparison` to 0. `None` if these `efforts` find no automaton for that.
    fn sign(
        &self,
        summands: Vec<Summand>,
        comparison: Comparison,
        efforts: &[u64],
    ) -> Result<Option<Formula>> {
        let (run, meter) = (self.run, self.run.meter);
        let where_letter = |word: &Automaton, holds: &(dyn Fn(BigInt) -> bool + Sync)| {
            let is_accepted = |label| {
                letter_of(label)
                    .is_some_and(|letter| holds(letter.into()))
                    .into()
            };
            let holds = Relation::of(word, self.variables()).relabelled(meter, is_accepted)?;
            Ok(Some(
                self.builder()
                    .holding(&holds.and(&self.domain, meter)?, &self.name),
            ))
        };
        let has_sign = |value: BigInt| comparison.holds(&value, &BigInt::ZERO);
        if self.parameters.is_empty() {
            let holds = Relation::constant(has_sign(counts::value(&self.least, &[], meter)?));
            return Ok(Some(
                self.builder()
                    .holding(&holds.and(&self.domain, meter)?, &self.name),
            ));
        }
        for &effort in efforts {
            if let Some(word) = self.as_word(effort)? {
                return where_letter(&word, &has_sign);
            }
            // Capping always ends, so it gets all the steps that it needs in the end.
            let is_last = Some(&effort) == COUNT_EFFORTS.last();
            let capped = attempt(run, if is_last { u64::MAX } else { effort }, || {
                self.capped()
            })?;
            if let Some((sign, word, constant)) = capped {
                return where_letter(&word, &|letter| has_sign(&sign * letter + &constant));
            }
            if let Some(terms) = self.each_as_term(&summands, effort)? {
                return self
                    .builder()
                    .linear_comparison(with_plain_terms(terms, summands), comparison)
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// A word whose letter, times the sign and plus the constant, has the sign of the count.
    fn capped(&self) -> Result<Option<(BigInt, Automaton, BigInt)>> {
        let unsigned = self
            .run
            .warnings
            .ignoring(|| self.expression.as_unsigned(self.run, &self.parameters))?;
        let Some((sign, count, constant)) = unsigned else {
            return Ok(None);
        };
        let cap = constant.abs() + BigInt::one();
        if as_letter(&cap).is_none() {
            return Ok(None);
        }
        Ok(Some((
            sign,
            words::word(&count, &Reading::Capped(&cap), self.run.meter)?,
            constant,
        )))
    }
}
