//! The sentences that pin down a word or a function which was made from a count.
//!
//! Walnut cannot count. But if one more `n` adds or removes only a few of the tuples that are counted,
//! then it can say how the count changes, and that defines it by induction on `n`. For the count of the
//! `u<n` with `T[u]=1`, the tuple `u=n` is added where `T[n]=1`. So the word `W` of that count is the only
//! one with `W[0]=0`, and with `W[n+1]=W[n]+1` where `T[n]=1`, and `W[n+1]=W[n]` elsewhere.
//!
//! `tally` writes a count as sets of tuples, and `induction` finds and states their changes.

mod induction;
mod tally;

use std::sync::Arc;

use induction::Subject;
use num_bigint::BigInt;
pub(super) use tally::Tally;

use super::applying::variables_for;
use super::files::unplaced;
use super::{Certifier, Outcome};
use crate::base::diagnostic::{Result, Span, fail};
use crate::formats::Matrices;
use crate::syntax::Name;

pub(super) const NO_COUNTS: &str = "Walnut has no counts";

impl Certifier<'_> {
    /// For a command that makes a count. Its `tally` is kept for the commands that use the count.
    pub(super) fn remember(&mut self, outcome: &Outcome, tally: Result<Tally>) -> Result<()> {
        let (Some(name), Some(count)) = (outcome.name(), &outcome.count) else {
            fail!("{NO_COUNTS}");
        };
        match tally {
            Err(error) if error.stop().is_some() => return Err(error),
            Err(_) => {}
            Ok(tally) => self.certificate.tallies.push((count.clone(), tally)),
        }
        self.leave_unchecked(format!("the matrices of the count {name}"));
        Ok(())
    }

    /// `word W c`
    pub(super) fn word_of_count(&mut self, outcome: &Outcome, count: &Name) -> Result<()> {
        let tally = self.tally_of(&self.run.library.count(count, self.run.meter)?)?;
        self.counted_word(outcome, &tally, None)
    }

    /// `word W[n] "..."`, whose expression is at `span` and has a count.
    pub(super) fn word_with_count(
        &mut self,
        outcome: &Outcome,
        indices: &[Name],
        span: Span,
    ) -> Result<()> {
        let (lowerer, text) = (self.run.lowerer(), self.run.text());
        let (combination, modulus) = match lowerer.remainder_of_count(text, span)? {
            Some((combination, modulus)) => (combination, Some(modulus)),
            None if lowerer.is_counted(text, span)? => {
                (lowerer.combination(text, span)?.tree, None)
            }
            None => fail!("{NO_COUNTS}"),
        };
        let tally = self.tally_of_expression(indices, &combination)?;
        self.counted_word(outcome, &tally, modulus)
    }

    fn counted_word(
        &mut self,
        outcome: &Outcome,
        tally: &Tally,
        modulus: Option<BigInt>,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let plan = self.plan_induction(tally, &word.tracks)?;
        let given = self.claim(&format!("{name}_given"), word, format!("The word {name}"))?;
        self.well_formed(&given, word, &variables_for(word, &[]))?;
        self.state_induction(name, plan, &Subject::Word(&given, modulus))?;
        self.copy(name, &given, word.clone());
        Ok(())
    }

    /// `guess $f c`
    pub(super) fn function_of_count(&mut self, outcome: &Outcome, count: &Name) -> Result<()> {
        let (name, function) = outcome.result();
        let count = self.run.library.count(count, self.run.meter)?;
        let tally = self.tally_of(&count)?;
        let (arguments, value) = function.tracks.split_at(count.tracks.len());
        let Some(system) = value[0].system().filter(|_| arguments == count.tracks) else {
            fail!("{NO_COUNTS}");
        };
        let plan = self.plan_induction(&tally, arguments)?;
        let given = self.claim(
            &format!("{name}_given"),
            function,
            format!("The function {name}"),
        )?;
        self.is_a_function(&given, function, &[])?;
        self.state_induction(name, plan, &Subject::Function(&given, system.name()))?;
        self.copy(name, &given, function.clone());
        Ok(())
    }

    /// Fails if the script has not defined `count`, or has since changed something that it names.
    fn tally_of(&self, count: &Arc<Matrices>) -> Result<Tally> {
        let mut known = self.certificate.tallies.iter();
        let Some((_, tally)) = known.rfind(|(known, _)| Arc::ptr_eq(known, count)) else {
            fail!(
                "{NO_COUNTS}, and this one is not the number of tuples of a formula of the script"
            );
        };
        for (kind, name, before) in &tally.automata {
            let now = self.run.automaton(*kind, &unplaced(name));
            if !now.is_ok_and(|now| now.tracks == before.tracks && now.dfa == before.dfa) {
                fail!("{name} has changed since the count was made");
            }
        }
        Ok(tally.clone())
    }
}
