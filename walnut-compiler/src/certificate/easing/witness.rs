//! Settles a hard sentence by a choice of its leading variables.
//!
//! `Ex p(x)` follows from `p(5)`, and `~Ax p(x)` from `~p(5)`. This is sound for any choice, so
//! nothing rests on the search that found it.

use num_bigint::Sign;

use crate::algorithms::listing::Value;
use crate::certificate::Certifier;
use crate::certificate::tree::{Formula, Predicate, Substitution, Term};
use crate::commands::assignment_text;
use crate::logic::calculate;
use crate::syntax::ast::Quantifier;

impl Certifier<'_> {
    /// Replaces `sentence` by its instance at the `evidence`, which implies it.
    pub(in crate::certificate) fn put_in_evidence(
        &mut self,
        sentence: &mut Predicate,
        evidence: &[(String, Value)],
    ) {
        if let Some(instance) = instance(&sentence.formula, evidence) {
            let choice = assignment_text(evidence);
            self.comment(format!("It is settled by the choice {choice}."));
            sentence.formula = instance;
        }
    }
}

/// `None` if constants would not act as the variables do.
fn instance(sentence: &Formula, evidence: &[(String, Value)]) -> Option<Formula> {
    let chosen = |variable: &String| match evidence.iter().find(|(name, _)| name == variable)? {
        (_, Value::Number(value)) => Some((variable.clone(), Term::Number(value.clone()))),
        _ => None,
    };
    let mut values = Substitution::new();
    let mut body = sentence;
    let mut holds = true;
    loop {
        match (body, holds) {
            (Formula::Not(inner), _) => (body, holds) = (inner, !holds),
            (Formula::Quantified(Quantifier::Exists, variables, inner), true)
            | (Formula::Quantified(Quantifier::All, variables, inner), false)
                if let Some(choices) = variables.iter().map(chosen).collect::<Option<Vec<_>>>() =>
            {
                values.extend(choices);
                body = inner;
            }
            _ => break,
        }
    }
    let mut instance = body.clone();
    instance.substitute(&values);
    // A difference of variables has no value where one of constants would be negative.
    if values.is_empty() || instance.all_terms().any(may_be_negative) {
        return None;
    }
    Some(if holds { instance } else { instance.negated() })
}

/// Whether `term` is calculated over the integers, at least in part, and may be negative there.
fn may_be_negative(term: &Term) -> bool {
    let Term::Chain(first, links) = term else {
        return false;
    };
    if term.has_letter() {
        return true;
    }
    // The constants at the start of a chain are calculated before any variable joins them.
    let mut value = first.constant();
    for (operator, operand) in links {
        let (Some(left), Some(right)) = (value, operand.constant()) else {
            return false;
        };
        value = calculate(&left, *operator, &right).ok();
        if value
            .as_ref()
            .is_none_or(|value| value.sign() == Sign::Minus)
        {
            return true;
        }
    }
    false
}
