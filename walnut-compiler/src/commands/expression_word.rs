//! `word`: the word whose letters are the values of an expression.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::automata::{Size, Truth};
use walnut_automata::numeration::{Automaton, System, Track, as_letter, label_of};

use super::formulas::{first_assignment, index_variables};
use super::report::assignment_text;
use super::{Run, counts};
use crate::algorithms::listing::{Value, first_tuples, size};
use crate::algorithms::words::{Level, stacked};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::logic::{
    Argument, Expression, Formula, Lowered, Piece, Piecewise, Relation, Term, TermKind, Var,
};
use crate::syntax::Name;
use crate::syntax::ast::Arithmetic;

/// Each letter costs an evaluation of the expression.
const MOST_LETTERS: usize = 1 << 12;

pub(super) fn word(run: &Run, indices: &[Name], span: Span) -> Result<Automaton> {
    if run.lowerer().is_counted(run.text(), span)? {
        return counts::expression_word(run, indices, span);
    }
    let meter = run.meter;
    let Lowered { tree, free } = run.lowerer().expression(run.text(), span)?;
    let variables = index_variables(run, indices, &free, span)?;
    let block_length = block_length(&tree);
    let (word, system) = match tree {
        Expression::Formula(formula) => (
            stacked(&truth_levels(run, &formula)?, meter)?,
            run.evaluator.leading_system(&formula)?,
        ),
        Expression::Term(term, system) => match run.evaluator.word_of(&term, &system)? {
            Some(word) => (word, system),
            None => {
                let levels = term_levels(run, (&term, &system), &free, span)?;
                (stacked(&levels, meter)?, system)
            }
        },
    };
    let track = Track::Number(system);
    let columns = variables.iter().map(|&variable| (variable, &track));
    let word = word.widened(columns, meter)?;
    let word = word.ordered(&variables, meter)?;
    warn_if_partial(run, &word, span)?;
    let word = word.filled_with(label_of(0), meter)?.word();
    Ok(word.in_blocks_of(block_length))
}

/// A common multiple of the block lengths of the words in `expression`, and of the divisors in their
/// indices: `F[n/3]` repeats each letter in a block of three.
fn block_length(expression: &Expression) -> u32 {
    let mut common: u32 = 1;
    let mut visit = |piece: Piece| {
        let Piece::Term(Term {
            kind: TermKind::Letter(letter),
            ..
        }) = piece
        else {
            return;
        };
        let mut length = letter.automaton.block_length;
        if let [Argument::Term(index, _)] = &letter.arguments[..]
            && let TermKind::Chain(_, steps) = &index.kind
        {
            let divisions = steps
                .iter()
                .filter(|step| step.operator == Arithmetic::Divide);
            let divisors =
                divisions.filter_map(|step| u32::try_from(step.operand.as_constant()?).ok());
            length = divisors.fold(length, u32::saturating_mul).max(1);
        }
        common = (common / common.gcd(&length)).saturating_mul(length);
    };
    match expression {
        Expression::Formula(formula) => formula.visit(&mut visit),
        Expression::Term(term, _) => term
            .cases
            .iter()
            .for_each(|case| case.term.visit(&mut visit)),
    }
    common
}

fn warn_if_partial(run: &Run, word: &Relation, span: Span) -> Result<()> {
    let undefined = word
        .universe(run.meter)?
        .combine(Truth::AND_NOT, word, run.meter)?;
    if let Some(index) = first_assignment(run, &undefined)? {
        let message = format!(
            "the expression of {} has no value at {}, so its letter there is 0",
            run.name(),
            assignment_text(&index)
        );
        let hint = "a difference has no value where it would be negative, \
                    and a partial word or function has none at some places";
        run.warnings
            .add(Diagnostic::warning(message).at(span).hinting(hint));
    }
    Ok(())
}

fn truth_levels(run: &Run, formula: &Formula) -> Result<Vec<Level>> {
    let holds = run.evaluator.evaluate(formula)?;
    let fails = holds.complement(run.meter)?;
    Ok(vec![
        Level {
            letter: 0,
            relation: fails,
        },
        Level {
            letter: 1,
            relation: holds,
        },
    ])
}

/// For each value of a term, where it has that value.
fn term_levels(
    run: &Run,
    (term, system): (&Piecewise, &Arc<System>),
    free: &[Var],
    span: Span,
) -> Result<Vec<Level>> {
    let values = match run.evaluator.letter_values(term)? {
        Some(values) => values,
        None => numeric_values(run, (term, system), free, span)?,
    };
    let mut levels = Vec::new();
    for value in values {
        let Some(letter) = as_letter(&value) else {
            fail!(span => "the value {value} is too large for a letter")
        };
        let has_value = run
            .terms(system, span)
            .equation(&Term::constant(value, span), term)?;
        levels.push(Level {
            letter,
            relation: run.evaluator.evaluate(&has_value)?,
        });
    }
    Ok(levels)
}

/// The values of a term with variables in it, from `E free. value = term`.
fn numeric_values(
    run: &Run,
    (term, system): (&Piecewise, &Arc<System>),
    free: &[Var],
    span: Span,
) -> Result<Vec<BigInt>> {
    let value = Term::variable(run.variables.temporary(), span);
    let graph = run
        .evaluator
        .evaluate(&run.terms(system, span).equation(&value, term)?)?;
    let range = run.projector.project(&graph, free).at(span)?.automaton();
    if !matches!(size(&range, run.meter)?, Size::Finite(count) if count <= MOST_LETTERS.into()) {
        let message =
            format!("this expression takes infinitely many values, or more than {MOST_LETTERS}");
        let hint = "a word has finitely many letters; \
                    for a function, define the predicate `y = ...`";
        return Err(Diagnostic::error(message).at(span).hinting(hint));
    }
    let tuples = first_tuples(&range, MOST_LETTERS, run.meter)?;
    let number = |value| match value {
        Value::Number(number) => Ok(number),
        Value::Digits(_) => fail!(span => "the numbers of {} are not known", system.name()),
    };
    tuples.into_iter().flatten().map(number).collect()
}
