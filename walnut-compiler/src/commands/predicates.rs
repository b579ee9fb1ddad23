//! `eval`, `def` and `assert`.

use walnut_automata::automata::Size;
use walnut_automata::numeration::Automaton;

use super::Run;
use super::formulas::{Evaluated, evaluate, first_assignment};
use super::report::{assignment_text, tuple_text};
use super::saving::{Companions, save_automaton};
use super::table::table;
use crate::algorithms::counts::incidence;
use crate::algorithms::listing::{Summary, summary, texts_of};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, counted, fail};
use crate::logic::Formula;
use crate::syntax::Name;

/// What a summary shows fits one line.
const NUMBERS_SHOWN: usize = 10;
const TUPLES_SHOWN: usize = 5;

/// `matrix_variables` are those whose incidence matrices are wanted.
pub(crate) fn eval(
    run: &mut Run,
    order: Option<&[Name]>,
    matrix_variables: &[Name],
    predicate: Span,
) -> Result<()> {
    let is_bare = run.definition.is_none() && order.is_none() && matrix_variables.is_empty();
    if is_bare && run.lowerer().is_closed_term(run.text(), predicate) {
        return table(run, &[], predicate);
    }
    let Evaluated {
        automaton,
        arguments,
        formula,
    } = evaluate(run, order, predicate)?;
    let mut matrices = None;
    if !matrix_variables.is_empty() {
        let tracks = matrix_tracks(matrix_variables, &arguments)?;
        matrices = Some(incidence(&automaton, &arguments, &tracks, run.meter)?);
    }
    let text = abridged(&run.text()[predicate.range()]);
    let companions = Companions {
        caption: format!("({}): {text}", arguments.join(",")),
        preface: Vec::new(),
        has_logs: true,
        matrices,
    };
    save_automaton(run, &automaton, companions)?;
    run.report.details.states = Some(automaton.dfa.states());
    match automaton.verdict() {
        Some(verdict) => state_verdict(run, &formula, verdict),
        None => summarize(run, &automaton, arguments),
    }
    Ok(())
}

/// Like `eval`, but free variables are an error.
pub(crate) fn decide(run: &mut Run, sentence: Span) -> Result<bool> {
    let Evaluated {
        automaton,
        arguments,
        formula,
    } = evaluate(run, None, sentence)?;
    let Some(verdict) = automaton.verdict() else {
        let free = arguments.join(", ");
        let message =
            format!("only a sentence can be true, and this has the free variables {free}");
        let hint = format!("start it with `A{}`", arguments.join(","));
        return Err(Diagnostic::error(message).at(sentence).hinting(hint));
    };
    state_verdict(run, &formula, verdict);
    Ok(verdict)
}

pub(crate) fn assert(run: &mut Run, sentence: Span) -> Result<()> {
    if decide(run, sentence)? {
        return Ok(());
    }
    match run
        .report
        .details
        .counterexample
        .as_deref()
        .map(assignment_text)
    {
        Some(values) => fail!(sentence => "this statement is false; counterexample: {values}"),
        None => fail!(sentence => "this statement is false"),
    }
}

fn matrix_tracks(matrix_variables: &[Name], arguments: &[String]) -> Result<Vec<usize>> {
    Name::check_distinct(matrix_variables)?;
    let mut tracks = Vec::new();
    for Name { text, span } in matrix_variables {
        let Some(track) = arguments.iter().position(|argument| argument == text) else {
            fail!(*span =>
                "there are no matrices for `{text}`, which is not a free variable of the result");
        };
        tracks.push(track);
    }
    Ok(tracks)
}

fn state_verdict(run: &mut Run, sentence: &Formula, verdict: bool) {
    let evidence = run.extra(u64::MAX, || {
        match run.evaluator.evidence(sentence, verdict)? {
            Some(choices) => first_assignment(run, &choices),
            None => Ok(None),
        }
    });
    run.report.state_verdict(verdict, evidence.flatten());
}

/// Says how many states and values a predicate has, and shows the first values.
fn summarize(run: &mut Run, predicate: &Automaton, arguments: Vec<String>) {
    let shown = if arguments.len() == 1 {
        NUMBERS_SHOWN
    } else {
        TUPLES_SHOWN
    };
    let states = counted(predicate.dfa.states(), "state");
    let heading = format!("{}({}): {states}", run.name(), arguments.join(", "));
    run.report.details.arguments = arguments;
    let Some(Summary { size, first }) =
        run.extra(u64::MAX, || Ok(summary(predicate, shown, run.meter)?))
    else {
        return run.report.say(heading);
    };
    let first: Vec<_> = first.iter().map(|tuple| texts_of(tuple)).collect();
    let size_text = match &size {
        Size::Infinite { .. } => "infinite".to_string(),
        Size::Finite(_) if first.is_empty() => "empty".to_string(),
        Size::Finite(count) if *count == 1u8.into() => "finite, 1 value".to_string(),
        Size::Finite(count) => format!("finite, {count} values"),
    };
    run.report.say(format_args!("{heading}, {size_text}"));
    let mut texts: Vec<String> = first
        .iter()
        .map(|tuple| abridged(&tuple_text(tuple)))
        .collect();
    if !texts.is_empty() {
        let is_all = matches!(&size, Size::Finite(count) if *count <= first.len().into());
        if !is_all {
            texts.push("...".to_string());
        }
        run.report.say(format_args!("  {}", texts.join(", ")));
    }
    run.report.details.set_size(&size);
    run.report.details.values = first;
}
