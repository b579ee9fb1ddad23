//! `bounds` and `density`. The other files of the folder read real expressions, put them into sentences, and show the results.

mod comparisons;
mod fraction;
mod growth;
mod showing;

use std::sync::Arc;

pub(super) use comparisons::{Compared, OpenForm, compared, first_in, only_in_sentences};
pub(crate) use fraction::{Columns, Fraction, Reader};
pub(super) use growth::power_of_n;
pub use showing::{Bounds, ShownBound, ShownFamily, ShownGrowth};
use walnut_automata::numeration::{System, Track, padding_of};

use super::Run;
use super::counts::{restricted, synchronized};
use super::formulas::{evaluate, first_assignment};
use super::report::assignment_text;
use super::tuning::COUNT_EFFORTS;
use super::underflow::warn_of_underflow;
use crate::algorithms::limits::{
    Bound, Extent, Form, Graph, Inequality, Linear, Quotient, Scale, densities, first_solution,
};
use crate::algorithms::reals::Number;
use crate::base::diagnostic::{At, Diagnostic, Result, Severity, Span, fail};
use crate::logic::{Formula, Lowered, Real, RealExpression, Relation, Var};
use crate::syntax::ast::{Comparison, Connective};
use showing::Tuples;

/// The tuples that a predicate accepts, or all of them if there is none.
fn tuples(
    run: &Run,
    predicate: Option<&Formula>,
    free: &[Var],
    system: &Arc<System>,
) -> Result<Relation> {
    let Some(predicate) = predicate else {
        let track = Track::Number(system.clone());
        return Ok(Relation::constant(true)
            .widened(free.iter().map(|&variable| (variable, &track)), run.meter)?);
    };
    let relation = run.evaluator.outcome_on(predicate, free)?.relation;
    warn_of_underflow(run, predicate, free);
    if relation.dfa.is_empty() {
        fail!(predicate.span => "no tuple satisfies this predicate");
    }
    Ok(relation)
}

/// The expression at `span`, and the tuples over which it is taken. Without a free variable there is `nothing`.
pub(super) fn over_tuples(
    run: &Run,
    span: Span,
    predicate: Option<Span>,
    nothing: &str,
) -> Result<(RealExpression, Relation)> {
    let Lowered {
        tree: (expression, predicate),
        free,
    } = run.lowerer().over_tuples(run.text(), span, predicate)?;
    if free.is_empty() {
        fail!(span => "there is no free variable here, and so {nothing}");
    }
    let region = tuples(run, predicate.as_ref(), &free, &expression.system)?;
    Ok((expression, region))
}

pub(super) fn bounds(run: &mut Run, span: Span, predicate: Option<Span>) -> Result<()> {
    let (expression, region) = over_tuples(run, span, predicate, "no tuple to take bounds over")?;
    match found(run, expression, region)? {
        Found::Bounds(bounds) => showing::report_bounds(run, *bounds),
        Found::Growth(growths) => growth::report(run, growths),
    }
    Ok(())
}

pub(super) enum Found {
    Bounds(Box<showing::Findings>),
    /// That of each count for which no automaton was found.
    Growth(Vec<growth::Finding>),
}

pub(super) fn found(run: &Run, expression: RealExpression, region: Relation) -> Result<Found> {
    let span = expression.tree.span;
    let (mut columns, mut growths) = (Columns::default(), Vec::new());
    for atom in expression.atoms {
        let mut term = None;
        if atom.has_count() {
            let [early @ .., last] = COUNT_EFFORTS;
            let count = restricted(run, &atom, &region)?;
            term = synchronized(run, &atom, &count, &early)?;
            if term.is_none() {
                let growth = growth::of(run, &count, atom.span)?;
                term = if growth.rules_out_an_automaton {
                    None
                } else {
                    synchronized(run, &atom, &count, &[last])?
                };
                if term.is_none() {
                    growths.push(growth);
                    continue;
                }
            }
        }
        columns.add(run, atom, term)?;
    }
    if !growths.is_empty() {
        if !expression.tree.is_one_atom() {
            let message = "this order is that of a count in the expression, and not of the whole";
            let hint = "to follow a sum of counts as one, define it first, as in `count d[n] \"3*c[n]-n\";`";
            run.warnings.add(
                Diagnostic::new(Severity::Note, message)
                    .at(span)
                    .hinting(hint),
            );
        }
        return Ok(Found::Growth(growths));
    }
    let problem = Problem::new(run, region, columns, &expression.tree, &expression.system)?;
    Ok(Found::Bounds(Box::new(
        problem.findings(&expression.tree, &expression.system)?,
    )))
}

struct Problem<'a> {
    run: &'a Run<'a>,
    /// Its first tracks are those of the free variables.
    relation: Relation,
    shown: usize,
    columns: Columns,
    span: Span,
}

impl<'a> Problem<'a> {
    fn new(
        run: &'a Run<'a>,
        region: Relation,
        mut columns: Columns,
        tree: &Real,
        in_force: &Arc<System>,
    ) -> Result<Self> {
        let (span, shown) = (tree.span, region.variables.len());
        let order = [&region.variables[..], &columns.hidden].concat();
        let mut relation = region;
        if !columns.definitions.is_empty() {
            let tuples = run
                .terms(in_force, span)
                .holding(&relation, "the predicate");
            let whole = Formula::joined(
                Connective::And,
                [tuples]
                    .into_iter()
                    .chain(std::mem::take(&mut columns.definitions)),
            );
            relation = run.evaluator.outcome_on(&whole, &order)?.relation;
        }
        if relation.dfa.is_empty() {
            fail!(span => "this expression has no value at any tuple of the predicate");
        }
        let is_understood =
            |track: &Track| track.system().is_some_and(|system| system.is_understood());
        if padding_of(&relation.tracks).is_none() || !relation.tracks.iter().all(is_understood) {
            fail!(span => "bounds need every variable to be a number in a system whose adder is proved, all in one direction");
        }
        let system_of = |&variable: &Var| relation.track(variable).and_then(Track::system).cloned();
        columns.systems = columns.variables.iter().filter_map(system_of).collect();
        Ok(Problem {
            run,
            relation,
            shown,
            columns,
            span,
        })
    }

    fn findings(&self, tree: &Real, in_force: &Arc<System>) -> Result<showing::Findings> {
        let (run, relation) = (self.run, &self.relation);
        let (
            scale,
            Fraction {
                mut numerator,
                mut denominator,
            },
        ) = self.columns.read(run, tree, in_force)?;
        let tracks = Vec::from_iter(
            self.columns
                .variables
                .iter()
                .filter_map(|&variable| relation.position(variable)),
        );
        let graph = Graph::new(&relation.automaton(), &tracks, &scale, run.meter)?;
        let mut least = None;
        if let Some(denominator) = &mut denominator {
            let (is_negative, size) = self.least_size(&graph, denominator, in_force)?;
            if is_negative {
                (numerator, *denominator) = (numerator.negated(), denominator.negated());
            }
            least = Some(size);
        }
        let upper = |numerator: &Form| match denominator.as_ref().zip(least.as_ref()) {
            Some((denominator, least_denominator)) => Quotient {
                graph: &graph,
                numerator,
                denominator,
                least_denominator,
            }
            .upper_bounds(),
            None => Linear::new(&graph, numerator)
                .and_then(|linear| Ok((linear.supremum()?, linear.upper_limit()?))),
        };
        let ((supremum, upper_limit), (infimum, lower_limit)) =
            (upper(&numerator)?, upper(&numerator.negated())?);
        let all = [
            Some(infimum.negated()),
            lower_limit.map(Bound::negated),
            upper_limit,
            Some(supremum),
        ];
        let tuples = self.tuples();
        let [inf, liminf, limsup, sup] =
            all.map(|bound| bound.map(|bound| tuples.shown(&bound)).transpose());
        Ok(showing::Findings {
            bounds: Bounds {
                inf: inf?,
                liminf: liminf?,
                limsup: limsup?,
                sup: sup?,
            },
            arguments: tuples.names,
            is_finite: graph.is_finite(),
        })
    }

    fn tuples(&self) -> Tuples<'_> {
        Tuples {
            run: self.run,
            tracks: &self.relation.tracks,
            names: self
                .run
                .variables
                .names(&self.relation.variables[..self.shown]),
        }
    }

    /// Whether the `denominator` is negative, and a positive number that its size is never below.
    fn least_size(
        &self,
        graph: &Graph,
        denominator: &Form,
        in_force: &Arc<System>,
    ) -> Result<(bool, Number)> {
        let run = self.run;
        let is_below_zero = |_: &Number, high: &Number| high.sign().is_lt();
        for (is_negative, form) in [(false, denominator.negated()), (true, denominator.clone())] {
            if let Extent::Exactly(most) | Extent::Between(_, most) = Linear::new(graph, &form)?
                .supremum_until(&is_below_zero)?
                .extent
                && most.sign().is_lt()
            {
                return Ok((is_negative, -&most));
            }
        }
        let refusal = |message: String, hint: &str| {
            Err(Diagnostic::error(message).at(self.span).hinting(hint))
        };
        let is_zero =
            self.columns
                .comparison(run, denominator, Comparison::Equal, (in_force, self.span))?;
        let zeros = run
            .evaluator
            .evaluate(&is_zero.expect("an equation is a formula"))?
            .and(&self.relation, run.meter)?;
        if let Some(mut tuple) =
            first_assignment(run, &zeros.ordered(&self.relation.variables, run.meter)?)?
        {
            tuple.truncate(self.shown);
            return refusal(
                format!("the denominator is 0 at {}", assignment_text(&tuple)),
                "rule that out in the predicate",
            );
        }
        let mut examples = Vec::new();
        for form in [denominator.clone(), denominator.negated()] {
            let is_positive = Inequality {
                form,
                is_strict: true,
            };
            if is_positive.is_satisfiable(graph)? == Some(true) {
                let string = first_solution(graph, &[is_positive], self.relation.tracks.len())?;
                examples.push(assignment_text(
                    &self
                        .tuples()
                        .assignment(&string.expect("it is satisfiable"))?,
                ));
            }
        }
        match &examples[..] {
            [positive, negative] => refusal(
                format!("the denominator is positive at {positive}, and negative at {negative}"),
                "bound each side by itself",
            ),
            _ => refusal(
                "the denominator comes arbitrarily close to 0".to_string(),
                "bound the inverse of the quotient",
            ),
        }
    }
}

pub(super) fn density(run: &mut Run, span: Span) -> Result<()> {
    let evaluated = evaluate(run, None, span)?;
    let predicate = &evaluated.automaton;
    let system = match &predicate.tracks[..] {
        [Track::Number(system)] if !system.has_negatives() => system,
        [track] => {
            fail!(span => "a density is a share of the natural numbers, and this variable is in {track}")
        }
        [] => {
            fail!(span => "a density needs one free variable, and this predicate has none, or does not depend on it")
        }
        _ => {
            fail!(span => "a density needs one free variable, and this predicate has {}", evaluated.arguments.join(", "))
        }
    };
    let scale = Scale::of(system, run.meter).at(span)?;
    let tuples = Tuples {
        run,
        tracks: &predicate.tracks,
        names: evaluated.arguments,
    };
    let [lower, upper] = densities(predicate, &scale, run.meter)?;
    let exists = lower.extent == upper.extent;
    let bounds = Bounds {
        liminf: Some(tuples.shown(&lower)?),
        limsup: Some(tuples.shown(&upper)?),
        ..Bounds::default()
    };
    let arguments = tuples.names;
    showing::report_density(run, bounds, arguments, exists);
    if predicate.dfa.is_empty() {
        run.report.say("No number satisfies this predicate.");
    }
    Ok(())
}
