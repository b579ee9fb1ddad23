//! Warns where a subtraction goes below zero, and that decides the answer.
//!
//! `Ax $pow2(x) <=> and(x, x-1)=0` is true, but only because `x-1` has no value at 0. In Rust it
//! wraps or panics there, so the macro asks for this warning.

use super::formulas::first_assignment;
use super::report::{Assignment, assignment_text};
use super::{Run, tuning};
use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::logic::{Formula, Var, subtractions};
use crate::syntax::ast::Connective;

/// `formula` has the `free` variables. The search is given up if it costs much more than the answer.
pub(crate) fn warn_of_underflow(run: &Run, formula: &Formula, free: &[Var]) {
    if !run.warns_of_underflow {
        return;
    }
    let mut warnings = Vec::new();
    run.extra(tuning::MOST_UNDERFLOW_FUEL, || {
        for found in subtractions(formula) {
            // A condition is written out once for each branch, and one warning will do.
            if warnings
                .iter()
                .any(|given: &Diagnostic| given.span() == Some(found.span))
            {
                continue;
            }
            let terms = run.terms(found.system, found.span);
            let other = terms.with_negative_differences(formula, found.atom)?;
            let Some(example) = difference(run, [terms.copy(formula)?, other], free)? else {
                continue;
            };
            let place = match example.is_empty() {
                true => String::new(),
                false => format!(" at {}", assignment_text(&example)),
            };
            let text = abridged(&run.text()[found.span.range()]);
            let message = format!("`{text}` can go below zero, and that decides the answer{place}");
            let hint = "a negative difference has no value, so its comparison or call is false; \
                        guard it, as in `x>0 & ...`, or add to the other side";
            warnings.push(Diagnostic::warning(message).at(found.span).hinting(hint));
        }
        Ok(())
    });
    for warning in warnings {
        run.warnings.add(warning);
    }
}

/// `None` if the two formulas are equivalent, and otherwise the first values that show that they are
/// not. For sentences these are of the leading variables, and there may be none.
fn difference(run: &Run, formulas: [Formula; 2], free: &[Var]) -> Result<Option<Assignment>> {
    if !free.is_empty() {
        let differ = run
            .evaluator
            .outcome_on(&Formula::joined(Connective::Xor, formulas), free)?;
        return first_assignment(run, &differ.relation);
    }
    let verdict_of = |sentence| -> Result<bool> {
        Ok(run.evaluator.evaluate(sentence)?.verdict() == Some(true))
    };
    let verdicts = [verdict_of(&formulas[0])?, verdict_of(&formulas[1])?];
    if verdicts[0] == verdicts[1] {
        return Ok(None);
    }
    for (sentence, verdict) in formulas.iter().zip(verdicts) {
        if let Some(choices) = run.evaluator.evidence(sentence, verdict)? {
            return Ok(Some(first_assignment(run, &choices)?.unwrap_or_default()));
        }
    }
    Ok(Some(Assignment::new()))
}
