//! The commands that show what an automaton accepts: `values`, `test`, `inf` and `regex`.

use walnut_automata::automata::{End, Size, Symbol, Unpadded};
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Automaton, Track, letter_of, padding_of};

use super::Run;
use super::report::tuple_text;
use crate::algorithms::listing::{
    STEPS_PER_SYMBOL, decoded, first_tuples, first_valid, size, texts_of,
};
use crate::algorithms::{counts, state_elimination};
use crate::base::diagnostic::{Diagnostic, Result, Severity, counted, fail};
use crate::formats::symbol_text;
use crate::syntax::command::Operand;
use crate::syntax::{ItemKind, Name};

/// About a line of them.
const DEFAULT_VALUES: usize = 20;

pub(super) fn values(run: &mut Run, operand: &Operand, most: Option<usize>) -> Result<()> {
    let name = &operand.name;
    let meter = run.meter;
    let most = most.unwrap_or(DEFAULT_VALUES);
    match run.kind_of(operand) {
        ItemKind::Automaton => list_tuples(run, name, most),
        ItemKind::Count => {
            let count = run.library.count(name, meter)?;
            tabulate(run, &count.tracks, most, |input| {
                Ok(counts::value(&count, input, meter)?.to_string())
            })
        }
        _ => {
            let word = run.word(name)?;
            run.warnings.check_padding(&word, name);
            tabulate(run, &word.tracks, most, |input| {
                let letter = letter_of(word.dfa.run(input.iter().copied()));
                Ok(letter.map_or("?".to_string(), |letter| letter.to_string()))
            })
        }
    }
}

fn list_tuples(run: &mut Run, name: &Name, most: usize) -> Result<()> {
    let predicate = run.automaton(ItemKind::Automaton, name)?;
    if let Some(verdict) = predicate.verdict() {
        run.report.state_verdict(verdict, None);
        return Ok(());
    }
    let tuples = first_tuples(&predicate, most, run.meter)?;
    let tuples: Vec<_> = tuples.into_iter().map(|tuple| texts_of(&tuple)).collect();
    let texts: Vec<String> = tuples.iter().map(|tuple| tuple_text(tuple)).collect();
    run.report.say(texts.join(", "));
    run.report.details.values = tuples;
    Ok(())
}

/// Lists a function on the first inputs. Where those are not just 0, 1, 2, ..., each is shown too.
fn tabulate(
    run: &mut Run,
    tracks: &[Track],
    most: usize,
    function: impl Fn(&[Symbol]) -> MeteredResult<String>,
) -> Result<()> {
    let is_sequence = matches!(tracks, [Track::Number(system)] if !system.has_negatives());
    let mut texts = Vec::new();
    for input in first_valid(tracks, most, run.meter)? {
        run.meter.spend(STEPS_PER_SYMBOL * input.len())?;
        let value = function(&input)?;
        let mut row = Vec::new();
        if is_sequence {
            texts.push(value.clone());
        } else {
            row = texts_of(&decoded(tracks, &input, run.meter)?);
            texts.push(format!("{} -> {value}", tuple_text(&row)));
        }
        row.push(value);
        run.report.details.values.push(row);
    }
    run.report
        .say(texts.join(if is_sequence { ", " } else { "\n" }));
    Ok(())
}

pub(super) fn test(run: &mut Run, name: &Name, most: usize) -> Result<()> {
    let predicate = run.predicate(name)?;
    if let Some(verdict) = predicate.verdict() {
        run.report.state_verdict(verdict, None);
        return Ok(());
    }
    let unpadded = Unpadded::new(&predicate.dfa, padding_of(&predicate.tracks), run.meter)?;
    // The empty input, which spells zero, would be an empty line, and does not count.
    let mut inputs = unpadded.first(most + 1, End::Front)?;
    inputs.retain(|input| !input.is_empty());
    for input in inputs.iter().take(most) {
        run.report
            .say(digits_text(&predicate, input).replace(',', ", "));
    }
    if inputs.len() < most {
        let accepted = counted(inputs.len(), "non-empty input");
        let message = format!("{} accepts only {accepted}", name.text);
        run.report
            .diagnostics
            .push(Diagnostic::new(Severity::Note, message));
    }
    Ok(())
}

pub(super) fn infinite(run: &mut Run, name: &Name) -> Result<()> {
    let predicate = run.predicate(name)?;
    let size = size(&predicate, run.meter)?;
    let text = match &size {
        Size::Finite(count) => format!("finitely many values: {count}"),
        Size::Infinite {
            prefix,
            cycle,
            suffix,
        } => {
            let [prefix, cycle, suffix] =
                [prefix, cycle, suffix].map(|part| digits_text(&predicate, part));
            format!("infinitely many values, among them {prefix}({cycle})*{suffix}")
        }
    };
    run.report.say(format_args!("{} accepts {text}", name.text));
    run.report.details.set_size(&size);
    Ok(())
}

pub(super) fn regex(run: &mut Run, name: &Name) -> Result<()> {
    let predicate = run.predicate(name)?;
    let Name { text: name, span } = name;
    if predicate.verdict().is_some() {
        fail!(*span => "{name} is a verdict, and has no strings to describe");
    }
    let Some(expression) = state_elimination::expression(&predicate, run.meter)? else {
        let most = state_elimination::MOST_LENGTH;
        let message = format!("an expression for {name} would be too long: over {most} characters");
        let hint = format!("`values ${name} 20;` and `export ${name} gv;` show it in other ways");
        return Err(Diagnostic::error(message).at(*span).hinting_at_prompt(hint));
    };
    run.report.say(expression);
    Ok(())
}

fn digits_text(automaton: &Automaton, input: &[Symbol]) -> String {
    input
        .iter()
        .map(|&symbol| symbol_text(automaton, symbol))
        .collect()
}
