//! Compares a minimum, a maximum or an absolute value with a bound, without taking cases.
//!
//! `max(a,b) <= z` is `a<=z & b<=z`, and `abs(a-b) <= z` is `a<=z+b & b<=z+a`. The cases would also
//! compare `a` with `b`, which costs an automaton that the answer does not need.

use super::{Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::Result;
use crate::logic::formula::{Piece, TermKind};
use crate::logic::{Formula, Term};
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Extremum};

/// Says of a term that it is the least, or the greatest, of some candidates. It has a value where the
/// guard holds and all their terms have one.
pub(in crate::logic) struct Envelope {
    pub(super) extremum: Extremum,
    pub(super) guard: Guard,
    pub(super) candidates: Vec<Candidate>,
}

/// `plus - minus`, over the integers.
#[derive(Clone)]
pub(super) struct Candidate {
    pub plus: Term,
    pub minus: Option<Term>,
}

impl Envelope {
    /// `term` as an envelope of this kind, if it is one, or if it has only one case.
    pub(super) fn taken_from(term: &mut Piecewise, extremum: Extremum) -> Option<Envelope> {
        let envelope = term
            .envelope
            .take_if(|envelope| envelope.extremum == extremum);
        envelope.or_else(|| match &term.cases[..] {
            [only] => Some(Envelope {
                extremum,
                guard: term.shared.clone(),
                candidates: vec![Candidate {
                    plus: only.term.clone(),
                    minus: None,
                }],
            }),
            _ => None,
        })
    }

    pub(super) fn joined(mut self, other: Envelope) -> Envelope {
        self.guard.append(other.guard);
        self.candidates.extend(other.candidates);
        self
    }
}

impl TermBuilder<'_> {
    /// `term` in this `comparison` with `bound`. `None` unless the term has an envelope, the bound has
    /// one case, and the comparison is of order.
    pub(super) fn compare_envelope(
        &self,
        term: &Piecewise,
        comparison: Comparison,
        bound: &Piecewise,
    ) -> Result<Option<Formula>> {
        let (Some(envelope), [only]) = (&term.envelope, &bound.cases[..]) else {
            return Ok(None);
        };
        if matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            return Ok(None);
        }
        let mut atoms = Vec::new();
        for Candidate { plus, minus } in &envelope.candidates {
            let mut bound = self.repeat(&only.term)?;
            if let Some(minus) = minus {
                bound = bound.then(Arithmetic::Add, minus.clone(), self.system)?;
            }
            // A closed part such as the `3<2` of `max(x,3)<2` would take the track of `x` with it.
            if !plus.has_numbers() && !bound.has_numbers() {
                return Ok(None);
            }
            atoms.push(self.atom(plus.clone(), comparison, bound));
        }
        let mut guard = envelope.guard.with(&bound.shared);
        let extremum = envelope.extremum;
        let one_suffices = comparison == extremum.beats() || comparison == extremum.beats_or_ties();
        if !one_suffices {
            return self
                .given(&guard, Some(Formula::joined(Connective::And, atoms)))
                .map(Some);
        }
        for Candidate { plus, .. } in &envelope.candidates {
            if may_be_missing(plus) {
                guard = guard.and(self.atom(plus.clone(), Comparison::Equal, plus.clone()));
            }
        }
        self.given(&guard, Some(Formula::joined(Connective::Or, atoms)))
            .map(Some)
    }
}

fn may_be_missing(term: &Term) -> bool {
    let mut may_be_missing = false;
    term.visit(&mut |piece| {
        may_be_missing |= match piece {
            Piece::Term(Term {
                kind: TermKind::Chain(_, steps),
                ..
            }) => steps
                .iter()
                .any(|step| step.operator == Arithmetic::Subtract),
            Piece::Application(_) => true,
            _ => false,
        }
    });
    may_be_missing
}
