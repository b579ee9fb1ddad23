//! Compares a minimum, a maximum or an absolute value with a bound, without taking cases.
//!
//! `max(a,b) <= z` is `a<=z & b<=z`, and `abs(a-b) <= z` is `a<=z+b & b<=z+a`. The cases would also
//! compare `a` with `b`, which costs an automaton that the answer does not need.

use super::integers::Difference;
use super::{Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::Result;
use crate::logic::formula::Piece;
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
    pub(super) fn joined(mut self, other: Envelope) -> Envelope {
        self.guard.append(other.guard);
        self.candidates.extend(other.candidates);
        self
    }
}

impl TermBuilder<'_> {
    /// `term` as an envelope of this kind, if it is one, or if it has only one case.
    pub(super) fn envelope_of(
        &self,
        term: &mut Piecewise,
        extremum: Extremum,
    ) -> Result<Option<Envelope>> {
        if let Some(envelope) = term
            .envelope
            .take_if(|envelope| envelope.extremum == extremum)
        {
            return Ok(Some(envelope));
        }
        let [only] = &term.cases[..] else {
            return Ok(None);
        };
        let Difference { plus, minus } = self.difference(&only.term)?;
        Ok(Some(Envelope {
            extremum,
            guard: term.shared.clone(),
            candidates: vec![Candidate {
                plus: self.or_zero(plus),
                minus,
            }],
        }))
    }

    /// Leaves `envelope` without a value where that would be negative.
    pub(super) fn not_negative(&self, mut envelope: Envelope) -> Envelope {
        let is_number = |Candidate { plus, minus }: &Candidate| {
            Some(self.atom(plus.clone(), Comparison::AtLeast, minus.clone()?))
        };
        let conditions: Vec<Formula> = envelope.candidates.iter().filter_map(is_number).collect();
        let connective = match envelope.extremum {
            Extremum::Min if !conditions.is_empty() => Connective::And,
            Extremum::Max if conditions.len() == envelope.candidates.len() => Connective::Or,
            _ => return envelope,
        };
        envelope.guard = envelope.guard.and(Formula::joined(connective, conditions));
        envelope
    }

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
        let parts = envelope
            .candidates
            .iter()
            .flat_map(|Candidate { plus, minus }| minus.iter().chain([plus]));
        for part in parts.filter(|part| has_letter(part)) {
            guard = guard.and(self.atom(part.clone(), Comparison::Equal, part.clone()));
        }
        self.given(&guard, Some(Formula::joined(Connective::Or, atoms)))
            .map(Some)
    }
}

/// The parts of a candidate subtract no numbers, so only a letter can be missing.
fn has_letter(term: &Term) -> bool {
    let mut has_letter = false;
    term.visit(&mut |piece| has_letter |= matches!(piece, Piece::Application(_)));
    has_letter
}
