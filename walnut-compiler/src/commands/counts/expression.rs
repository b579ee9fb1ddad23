//! The count of an expression such as `c[2*n+1] - 2*c[n] + sum{i: i<n: T[i]*digitsum(i)}`.
//!
//! First each index and range is evaluated to an automaton, which gives the variables their systems. Then
//! the matrices can be built, for any list of parameters.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use walnut_automata::automata::Truth;
use walnut_automata::numeration::{System, Track, label_of};

use super::parameters::{Parameter, check_tracks, names_of, nothing, on_columns, read};
use super::{attempt, check_finite, parameters_of};
use crate::algorithms::counts::arithmetic::{
    composed, digit_sum, identity, linear_combination, product, quotient,
};
use crate::algorithms::counts::words::{self, Reading};
use crate::algorithms::counts::{self, minimized};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::commands::Run;
use crate::commands::formulas::first_assignment;
use crate::commands::report::assignment_text;
use crate::commands::tuning::COUNT_EFFORTS;
use crate::formats::Matrices;
use crate::logic::{Part, Piecewise, Relation, Summand, Term, TermKind, Var};

/// A sum whose indices and ranges have been evaluated.
pub(super) struct Expression {
    pieces: Vec<Piece>,
    /// Where each summand has a value, and where it stands.
    domains: Vec<(Relation, Span)>,
}

/// A summand, or the part of one that has one of its letters.
struct Piece {
    factor: BigInt,
    kind: Kind,
    span: Span,
}

enum Kind {
    /// 1 where the relation holds.
    Indicator(Relation),
    /// A count at the `indices`, which the `graph` ties to the other variables. If an index is a variable
    /// itself, the graph need not have it.
    Read {
        count: Arc<Matrices>,
        indices: Vec<Var>,
        graph: Relation,
        temporaries: Vec<Var>,
    },
    Product([Expression; 2]),
    Quotient(Expression, BigInt),
    Sum(Vec<Var>, Relation, Expression),
}

/// Which representation of each count is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Least,
    /// One with no negative entry, if that is known. Nothing is reduced, since that could bring some.
    Unsigned,
}

impl Expression {
    pub fn of(run: &Run, summands: &[Summand]) -> Result<Expression> {
        let mut expression = Expression {
            pieces: Vec::new(),
            domains: Vec::new(),
        };
        for summand in summands {
            expression
                .add(run, &summand.factor, summand)
                .at(summand.span)?;
        }
        Ok(expression)
    }

    /// The one `summand`, with another `factor`.
    pub fn of_part(run: &Run, factor: &BigInt, summand: &Summand) -> Result<Expression> {
        let mut expression = Expression::of(run, &[])?;
        expression.add(run, factor, summand).at(summand.span)?;
        Ok(expression)
    }

    fn add(
        &mut self,
        run: &Run,
        factor: &BigInt,
        Summand { part, span, .. }: &Summand,
    ) -> Result<()> {
        let (meter, span) = (run.meter, *span);
        let kind = match part {
            Part::Count(count, terms) => self.read(run, count.clone(), terms, span)?,
            Part::DigitSum(term, system) => self.read(
                run,
                digit_sum(system, meter)?.into(),
                std::slice::from_ref(term),
                span,
            )?,
            Part::Term(term, system) => match run.evaluator.letter_values(term)? {
                Some(letters) => {
                    return self.add_letters(run, factor, (term, system), letters, span);
                }
                None if system.has_negatives() => {
                    fail!(
                        "in {}, a variable can only stand in an index here",
                        system.name()
                    )
                }
                None => self.read(
                    run,
                    identity(system, meter)?.into(),
                    std::slice::from_ref(term),
                    span,
                )?,
            },
            Part::Product([left, right]) => {
                Kind::Product([self.operand(run, left)?, self.operand(run, right)?])
            }
            Part::Quotient(dividend, divisor) => {
                Kind::Quotient(self.operand(run, dividend)?, divisor.clone())
            }
            Part::Sum(variables, range, summands) => {
                let range = run.evaluator.evaluate(range)?;
                let term = Expression::of(run, summands)?;
                term.warn_if_partial(run, &range)?;
                Kind::Sum(variables.clone(), range, term)
            }
        };
        let factor = factor.clone();
        self.pieces.push(Piece { factor, kind, span });
        Ok(())
    }

    fn operand(&mut self, run: &Run, summands: &[Summand]) -> Result<Expression> {
        let mut operand = Expression::of(run, summands)?;
        self.domains.append(&mut operand.domains);
        Ok(operand)
    }

    fn read(
        &mut self,
        run: &Run,
        count: Arc<Matrices>,
        terms: &[Piecewise],
        span: Span,
    ) -> Result<Kind> {
        let mut graph = Relation::constant(true);
        let (mut indices, mut temporaries) = (Vec::new(), Vec::new());
        for (term, system) in terms
            .iter()
            .zip(count.tracks.iter().filter_map(Track::system))
        {
            if let Some(TermKind::Variable(variable)) = term.as_plain().map(|term| &term.kind)
                && !indices.contains(variable)
            {
                indices.push(*variable);
                continue;
            }
            let index = run.variables.temporary();
            let equation = run
                .terms(system, span)
                .equation(&Term::variable(index, span), term)?;
            let is_index = run.evaluator.evaluate(&equation)?;
            run.operations().check_systems(&graph, &is_index)?;
            graph = graph.and(&is_index, run.meter)?;
            indices.push(index);
            temporaries.push(index);
        }
        self.domains
            .push((run.projector.project(&graph, &temporaries)?, span));
        Ok(Kind::Read {
            count,
            indices,
            graph,
            temporaries,
        })
    }

    fn add_letters(
        &mut self,
        run: &Run,
        factor: &BigInt,
        (term, system): (&Piecewise, &Arc<System>),
        letters: Vec<BigInt>,
        span: Span,
    ) -> Result<()> {
        let mut domain = Relation::constant(false);
        for letter in letters {
            let factor = factor * &letter;
            let has_letter = run
                .terms(system, span)
                .equation(&Term::constant(letter, span), term)?;
            let has_letter = run.evaluator.evaluate(&has_letter)?;
            domain = domain.combine(Truth::OR, &has_letter, run.meter)?;
            let kind = Kind::Indicator(has_letter);
            self.pieces.push(Piece { factor, kind, span });
        }
        self.domains.push((domain, span));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Warns of each summand that has no value at some place where `wanted` holds.
    pub fn warn_if_partial(&self, run: &Run, wanted: &Relation) -> Result<()> {
        for (domain, span) in self
            .domains
            .iter()
            .filter(|(domain, _)| domain.verdict().is_none())
        {
            let outside = domain.complement(run.meter)?.and(wanted, run.meter)?;
            if let Some(place) = first_assignment(run, &outside)? {
                let place = assignment_text(&place);
                let message = format!("this has no value at {place}, and counts as 0 there");
                let hint = "a difference has no value below 0 in an index, a shift, a division that rounds, \
                            `if`, `min` or `max`; and a partial function has none at some places";
                run.warnings
                    .add(Diagnostic::warning(message).at(*span).hinting(hint));
            }
        }
        Ok(())
    }

    /// Where every summand has a value.
    pub fn domain(&self, run: &Run) -> Result<Relation> {
        let mut domains = self.domains.iter();
        Ok(
            domains.try_fold(Relation::constant(true), |all, (domain, _)| {
                all.and(domain, run.meter)
            })?,
        )
    }

    /// Its free variables in the order of their first use, each with the track that it has there.
    pub fn parameters(&self) -> Vec<Parameter> {
        let mut parameters: Vec<Parameter> = Vec::new();
        for parameter in self.pieces.iter().flat_map(|piece| piece.kind.parameters()) {
            if parameters.iter().all(|known| known.0 != parameter.0) {
                parameters.push(parameter);
            }
        }
        parameters
    }

    /// Its count, which is not reduced. The `parameters` include its free variables.
    pub fn unreduced(&self, run: &Run, parameters: &[Parameter]) -> Result<Matrices> {
        self.sum(run, parameters, Form::Least)
    }

    /// Its count of the least rank.
    pub fn least(&self, run: &Run, parameters: &[Parameter]) -> Result<Matrices> {
        let count = self.unreduced(run, parameters)?;
        match &self.pieces[..] {
            [only] if only.only_permutes(parameters) => Ok(count),
            _ => Ok(counts::with_least_rank(count, run.meter)?),
        }
    }

    /// The same, which remembers a form with no negative entry if that is cheap to find.
    pub fn least_to_keep(&self, run: &Run, parameters: &[Parameter]) -> Result<Matrices> {
        let spent_before = run.meter.spent();
        let mut least = self.least(run, parameters)?;
        let is_subtracted = |piece: &Piece| piece.factor.is_negative();
        if least.unsigned.is_none()
            && !least.has_no_negative_entry()
            && !self.pieces.iter().any(is_subtracted)
        {
            let effort = COUNT_EFFORTS[0] + run.meter.spent() - spent_before;
            let unsigned = || {
                run.warnings
                    .ignoring(|| self.sum(run, parameters, Form::Unsigned))
            };
            let unsigned = attempt(run, effort, || unsigned().map(Some))?;
            least.unsigned = unsigned
                .filter(Matrices::has_no_negative_entry)
                .map(Arc::new);
        }
        Ok(least)
    }

    /// If it is `sign * count + constant` for a count with no negative entry, these three.
    pub fn as_unsigned(
        &self,
        run: &Run,
        parameters: &[Parameter],
    ) -> Result<Option<(BigInt, Matrices, BigInt)>> {
        let is_indicator = |piece: &&Piece| matches!(piece.kind, Kind::Indicator(_));
        let mut counts = self.pieces.iter().filter(|piece| !is_indicator(piece));
        let is_subtracted = counts.any(|piece| piece.factor.is_negative());
        let sign = BigInt::from(if is_subtracted { -1 } else { 1 });
        let mut constant = BigInt::ZERO;
        let mut parts = Vec::new();
        for Piece { factor, kind, span } in
            self.pieces.iter().filter(|piece| !piece.factor.is_zero())
        {
            let unsigned = |kind: &Kind| kind.count(run, parameters, Form::Unsigned).at(*span);
            match kind {
                Kind::Indicator(relation) if let Some(verdict) = relation.verdict() => {
                    constant += factor * u8::from(verdict);
                }
                // To subtract 1 where it holds is to subtract 1 everywhere, and add it where it fails.
                Kind::Indicator(relation) if factor.is_negative() != is_subtracted => {
                    constant += factor;
                    parts.push((
                        factor.abs(),
                        unsigned(&Kind::Indicator(relation.complement(run.meter)?))?,
                    ));
                }
                _ => parts.push((factor * &sign, unsigned(kind)?)),
            }
        }
        let count = linear_combination(nothing(run, parameters)?, &parts);
        Ok(count
            .has_no_negative_entry()
            .then_some((sign, count, constant)))
    }

    fn sum(&self, run: &Run, parameters: &[Parameter], form: Form) -> Result<Matrices> {
        let mut parts = Vec::new();
        for piece in &self.pieces {
            parts.push((
                piece.factor.clone(),
                piece.kind.count(run, parameters, form).at(piece.span)?,
            ));
        }
        Ok(linear_combination(nothing(run, parameters)?, &parts))
    }

    /// For a product or a sum, whose rank would multiply that of a larger form.
    fn as_operand(&self, run: &Run, parameters: &[Parameter], form: Form) -> Result<Matrices> {
        let count = self.sum(run, parameters, form)?;
        Ok(match form {
            Form::Least => minimized(&count, run.meter)?,
            Form::Unsigned => count,
        })
    }
}

impl Piece {
    /// Whether it is a count at the parameters in some order, and so has the least rank already.
    fn only_permutes(&self, parameters: &[Parameter]) -> bool {
        let Kind::Read {
            indices,
            temporaries,
            ..
        } = &self.kind
        else {
            return false;
        };
        self.factor.is_one() && temporaries.is_empty() && indices.len() == parameters.len()
    }
}

impl Kind {
    /// A variable may be listed more than once.
    fn parameters(&self) -> Vec<Parameter> {
        let (mut all, bound) = match self {
            Kind::Indicator(relation) => (parameters_of(relation), &[][..]),
            Kind::Read {
                count,
                indices,
                graph,
                temporaries,
            } => {
                let of_indices = indices.iter().copied().zip(count.tracks.clone());
                (
                    of_indices.chain(parameters_of(graph)).collect(),
                    &temporaries[..],
                )
            }
            Kind::Product([left, right]) => {
                ([left.parameters(), right.parameters()].concat(), &[][..])
            }
            Kind::Quotient(dividend, _) => (dividend.parameters(), &[][..]),
            Kind::Sum(variables, range, term) => (
                [parameters_of(range), term.parameters()].concat(),
                &variables[..],
            ),
        };
        all.retain(|(variable, _)| !bound.contains(variable));
        all
    }

    fn count(&self, run: &Run, parameters: &[Parameter], form: Form) -> Result<Matrices> {
        let meter = run.meter;
        check_tracks(run, &self.parameters(), parameters)?;
        let names = names_of(run, parameters);
        Ok(match self {
            Kind::Indicator(relation) => {
                let relation = on_columns(run, relation, parameters, &[])?;
                counts::paths(&relation.automaton(), &names, names.len(), meter)?
            }
            Kind::Read {
                count,
                indices,
                graph,
                temporaries,
            } => {
                let count = count
                    .unsigned
                    .as_ref()
                    .filter(|_| form == Form::Unsigned)
                    .unwrap_or(count);
                read(run, (count, indices), (graph, temporaries), parameters)?
            }
            Kind::Product([left, right]) => {
                let left = left.as_operand(run, parameters, form)?;
                product(&left, &right.as_operand(run, parameters, form)?, meter)?
            }
            Kind::Quotient(dividend, divisor) => {
                let dividend = dividend.as_operand(run, parameters, Form::Least)?;
                match quotient(&dividend, divisor, meter)? {
                    Some(quotient) => quotient,
                    None => return Err(inexact(run, &dividend, divisor, parameters)?),
                }
            }
            Kind::Sum(_, range, _) if range.dfa.is_empty() => nothing(run, parameters)?,
            Kind::Sum(variables, range, term) => {
                let known = [
                    Kind::Indicator(range.clone()).parameters(),
                    term.parameters(),
                ]
                .concat();
                let mut all = parameters.to_vec();
                for &variable in variables {
                    let Some(bound) = known.iter().find(|known| known.0 == variable) else {
                        let name = run.variables.name(variable).unwrap_or_default();
                        fail!("this sum is infinite, since nothing bounds `{name}`");
                    };
                    all.push(bound.clone());
                }
                check_tracks(run, &known, &all)?;
                let range = on_columns(run, range, &all, &[])?;
                check_finite(run, &range, variables)?;
                let term = term.as_operand(run, &all, form)?;
                let graph = range.automaton().on_numbers(meter)?;
                composed(
                    (&graph, &range.tracks),
                    &names,
                    &Vec::from_iter(0..all.len()),
                    &term,
                    meter,
                )?
            }
        })
    }
}

/// The error for a division that leaves a remainder, with the first place where it does.
fn inexact(
    run: &Run,
    dividend: &Matrices,
    divisor: &BigInt,
    parameters: &[Parameter],
) -> Result<Diagnostic> {
    let mut message = "this division is not exact".to_string();
    if !parameters.is_empty() && i32::try_from(divisor).is_ok() {
        let remainders = words::word(dividend, &Reading::Modulo(divisor), run.meter)?;
        let remainders = Relation::of(
            &remainders,
            parameters.iter().map(|parameter| parameter.0).collect(),
        );
        let wrong = remainders.relabelled(run.meter, |label| {
            (label != 0 && label != label_of(0)).into()
        })?;
        if let Some(place) = first_assignment(run, &wrong)? {
            message += &format!(" at {}", assignment_text(&place));
        }
    }
    Ok(Diagnostic::error(message)
        .hinting("to round down, subtract the remainder: `(c[n] - c[n]%2) / 2`"))
}
