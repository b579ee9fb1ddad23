//! Comparisons with irrational numbers, such as `n*sqrt(3) - a < 2`.
//!
//! Some are formulas about integers in disguise. The others need not have an automaton. They are left open in a sentence,
//! as comparisons of counts are, and are settled in each of its regions by the bounds there.

use walnut_automata::automata::Symbol;
use walnut_automata::numeration::{Track, padding_of};

use super::fraction::{Columns, Fraction};
use crate::algorithms::limits::{Form, Graph, Inequality, Scale, first_solution};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::commands::Run;
use crate::commands::counts::{attempt, parameters_of};
use crate::logic::{Formula, RealExpression, Relation, Var};
use crate::syntax::ast::{Comparison, Connective};

/// A form that is compared with 0.
pub(crate) struct OpenForm {
    form: Form,
    variables: Vec<Var>,
    /// Ties the variables that stand for terms to the free ones.
    graph: Relation,
    scale: Scale,
    /// The free variables.
    pub parameters: Vec<(Var, Track)>,
}

pub(crate) enum Compared {
    Plainly(Formula),
    /// With the formula that says where it has a value.
    Open(Box<OpenForm>, Formula),
}

/// What it means that `difference` has this `comparison` to 0.
pub(crate) fn compared(
    run: &Run,
    difference: RealExpression,
    comparison: Comparison,
) -> Result<Compared> {
    let RealExpression {
        tree,
        atoms,
        system,
    } = difference;
    let (mut columns, span) = (Columns::of(run, atoms)?, tree.span);
    let (
        scale,
        Fraction {
            numerator: mut form,
            denominator,
        },
    ) = columns.read(run, &tree, &system)?;
    let mut conditions = std::mem::take(&mut columns.definitions);
    if let Some(denominator) = denominator {
        if columns.is_never_negative(&denominator.negated()) {
            form = form.negated();
        } else if !columns.is_never_negative(&denominator) {
            fail!(span => "the denominator here might have either sign; multiply by it, and give its sign");
        }
        conditions.extend(columns.comparison(
            run,
            &denominator,
            Comparison::Unequal,
            (&system, span),
        )?);
    }
    if let Some(formula) = columns.comparison(run, &form, comparison, (&system, span))? {
        conditions.push(formula);
        return Ok(Compared::Plainly(
            Formula::joined(Connective::And, conditions).exists(columns.hidden),
        ));
    }
    let tracks = Vec::from_iter(columns.systems.iter().cloned().map(Track::Number));
    for (&variable, track) in columns.variables.iter().zip(&tracks) {
        conditions.push(
            run.terms(&system, span)
                .holding(&Relation::anything(variable, track), ""),
        );
    }
    let graph = run
        .evaluator
        .evaluate(&Formula::joined(Connective::And, conditions))?;
    let graph = graph.widened(columns.variables.iter().copied().zip(&tracks), run.meter)?;
    let domain = run.projector.project(&graph, &columns.hidden)?;
    let parameters = parameters_of(&domain);
    let open = OpenForm {
        form,
        variables: columns.variables,
        graph,
        scale,
        parameters,
    };
    Ok(Compared::Open(
        Box::new(open),
        run.terms(&system, span).holding(&domain, ""),
    ))
}

pub(crate) fn only_in_sentences(run: &Run, span: Span) -> Diagnostic {
    let text = abridged(&run.text()[span.range()]);
    let message = format!(
        "`{text}` compares with an irrational number, which only a sentence with one kind of quantifier over these variables can do"
    );
    let hint = "write a function's value as `$f(n)` in place of a quantifier; for an automaton, take the floor from `beatty`";
    Diagnostic::error(message).at(span).hinting(hint)
}

/// The least tuple of the `region` at which each form has its comparison to 0, with its most significant digits first.
/// The outer `None` says that this `effort` has not settled whether there is one.
pub(crate) fn first_in(
    run: &Run,
    region: &Relation,
    needs: &[(&OpenForm, Comparison)],
    effort: u64,
) -> Result<Option<Option<Vec<Symbol>>>> {
    let (meter, scale) = (run.meter, &needs[0].0.scale);
    let mut relation = region.clone();
    let mut order = region.variables.clone();
    for (open, _) in needs {
        if open.scale != *scale {
            fail!(
                "the comparisons with irrational numbers in one sentence must be in systems whose places grow alike"
            );
        }
        relation = relation.and(&open.graph, meter)?;
        order.extend(
            open.variables
                .iter()
                .filter(|variable| !region.has(**variable)),
        );
    }
    if relation.dfa.is_empty() {
        return Ok(Some(None));
    }
    let relation = relation.ordered(&order, meter)?;
    if padding_of(&relation.tracks).is_none() {
        fail!(
            "a comparison with an irrational number needs every variable to be a number, all in one direction"
        );
    }
    let tracks = Vec::from_iter((0..order.len()).filter(|&track| {
        needs
            .iter()
            .any(|(open, _)| open.variables.contains(&order[track]))
    }));
    let inequality = |(open, comparison): &(&OpenForm, Comparison)| {
        let factor = |&track: &usize| {
            let place = open
                .variables
                .iter()
                .position(|variable| *variable == order[track]);
            place.map_or(scale.field.zero(), |place| open.form.factors[place].clone())
        };
        let form = Form {
            factors: tracks.iter().map(factor).collect(),
            constant: open.form.constant.clone(),
        };
        Inequality {
            form: if matches!(comparison, Comparison::Less | Comparison::AtMost) {
                form.negated()
            } else {
                form
            },
            is_strict: matches!(comparison, Comparison::Less | Comparison::Greater),
        }
    };
    let inequalities = Vec::from_iter(needs.iter().map(inequality));
    let graph = Graph::new(&relation.automaton(), &tracks, scale, meter)?;
    let mut is_sure = false;
    for (place, first) in inequalities.iter().enumerate() {
        // Two inequalities can also exclude one another.
        let sums = inequalities[..place].iter().map(|other| Inequality {
            form: first.form.plus(&other.form),
            is_strict: first.is_strict || other.is_strict,
        });
        for consequence in [first.clone()].into_iter().chain(sums) {
            match consequence.is_satisfiable(&graph)? {
                Some(false) => return Ok(Some(None)),
                known => is_sure = known.is_some() && inequalities.len() == 1,
            }
        }
    }
    let search = || {
        Ok(Some(first_solution(
            &graph,
            &inequalities,
            region.variables.len(),
        )?))
    };
    attempt(run, if is_sure { u64::MAX } else { effort }, search)
}
