//! What each command adds to a certificate.

use walnut_automata::numeration::SystemName;

use super::counts::NO_COUNTS;
use super::steps::Step;
use super::walnut::rules_of;
use super::words::is_uniform_image;
use super::{Certificate, Certifier, Outcome, Reusable};
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail};
use crate::commands::Run;
use crate::formats::Morphism;
use crate::syntax::ItemKind;
use crate::syntax::command::{Command, Definition, GuessSource};

impl Certificate {
    /// Adds the command of `run`, which has succeeded.
    pub fn add(&mut self, run: &Run, outcome: &Outcome) -> Result<()> {
        if let Some(name) = outcome.name().filter(|_| makes_a_system(run, outcome))
            && self.has_system(name)
        {
            // Walnut would go on with the first, so nothing after this could be trusted.
            let error =
                Diagnostic::error("a certificate cannot give one name to two number systems");
            return Err(error.hinting("give this one another name"));
        }
        let takes_made_up_name = |definition: &Definition| self.names.is_made_up(&definition.name);
        if outcome.definitions.iter().any(takes_made_up_name) {
            self.reusable = Reusable::default();
        }
        let mut certifier = Certifier {
            run,
            first_remark: self.remarks.unchecked.len(),
            certificate: self,
            has_heading: false,
            has_contradiction: false,
        };
        let result = match certifier.add(outcome) {
            Err(error) if error.stop().is_none() && !certifier.has_contradiction => {
                certifier.take_on_trust(outcome, error.message())
            }
            result => result,
        };
        self.names.hide(run.library);
        result?;
        // A name that only stands for another system is never written.
        let is_written = |definition: &&Definition| {
            definition.kind != ItemKind::System || makes_a_system(run, outcome)
        };
        for Definition { kind, name } in outcome.definitions.iter().filter(is_written) {
            self.names.note(*kind, name);
        }
        if outcome.redefines {
            self.reusable = Reusable::default();
        }
        Ok(())
    }

    pub(super) fn has_system(&self, family: &str) -> bool {
        let mut names = self.names.of_kind(ItemKind::System);
        names.any(|name| name == family || SystemName::parse(name).family == family)
    }
}

/// Whether the name of the command is now that of a system of its own.
fn makes_a_system(run: &Run, outcome: &Outcome) -> bool {
    let system = outcome
        .automaton
        .as_ref()
        .and_then(|result| result.tracks.first()?.system());
    let is_own = system.is_some_and(|system| Some(system.name().family.as_str()) == outcome.name());
    match outcome.command {
        Command::Ostrowski { .. } => true,
        Command::Numeration(_) | Command::Beatty { .. } => is_own,
        Command::Image { morphism, word } => is_own && !is_uniform_image(run, morphism, word),
        _ => false,
    }
}

impl Certifier<'_> {
    /// An error other than a budget's says why the command cannot be checked.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn add(&mut self, outcome: &Outcome) -> Result<()> {
        let command = outcome.command;
        let name = outcome.name().unwrap_or_default();
        match command {
            Command::Eval { .. }
                if outcome.automaton.is_none() && outcome.report.details.states.is_none() =>
            {
                self.only_prints()
            }
            Command::Eval { predicate, .. } | Command::Assert(predicate)
                if self.run.lowerer().has_count(self.run.text(), *predicate)? =>
            {
                fail!("{NO_COUNTS}")
            }
            Command::Eval { predicate, .. } | Command::Assert(predicate)
                if self
                    .run
                    .lowerer()
                    .has_irrational(self.run.text(), *predicate)? =>
            {
                fail!("Walnut has no irrational numbers")
            }
            Command::Bounds {
                expression,
                predicate,
            } => self.bounds(outcome, *expression, *predicate),
            Command::Density(_) => fail!("a density is a limit, which no sentence states"),
            Command::Word {
                indices,
                expression,
            } if self.run.lowerer().has_count(self.run.text(), *expression)? => {
                self.word_with_count(outcome, indices, *expression)
            }
            Command::Eval {
                matrices,
                predicate,
                ..
            } => {
                if !matrices.is_empty() {
                    self.leave_unchecked(format!("the matrices of {name}"));
                }
                self.predicate(outcome, *predicate)
            }
            Command::Assert(sentence) => self.predicate(outcome, *sentence),
            Command::Infinite(operand) => self.infinite(operand, outcome.report),
            Command::Word {
                indices,
                expression,
            } => self.expression_word(outcome, indices, *expression),
            Command::Guess {
                source: GuessSource::File(..),
                ..
            } => self.guess(outcome),
            Command::Morphism(rules) => {
                let rules = rules_of(&Morphism::parse(self.run.text(), *rules)?)?;
                self.push(Step::Command(format!("morphism {name} \"{rules}\"")));
                Ok(())
            }
            Command::Ostrowski { preperiod, period } => {
                let [preperiod, period] = [preperiod, period].map(|terms| {
                    let terms: Vec<String> = terms.iter().map(u32::to_string).collect();
                    terms.join(" ")
                });
                self.push(Step::Command(format!(
                    "ost {name} [{preperiod}] [{period}]"
                )));
                Ok(())
            }
            Command::Numeration(morphism) => self.numeration(outcome, &morphism.text),
            Command::Image { morphism, word } if !is_uniform_image(self.run, morphism, word) => {
                self.growing_image(outcome, morphism, word)
            }
            Command::Convert { old, .. } if self.is_beyond_bases(outcome, old)? => {
                self.conversion(outcome, old)
            }
            Command::Beatty { slope, offset } => self.beatty(outcome, *slope, *offset),
            Command::Series {
                modulus,
                expression,
                first_terms,
                ..
            } => self.series(outcome, &modulus.0, *expression, first_terms),

            Command::Count {
                parameters,
                predicate,
            } => {
                let tally = self.tally_of_solutions(parameters, *predicate);
                self.remember(outcome, tally)
            }
            Command::Combination {
                indices,
                expression,
            } => {
                let lowered = self
                    .run
                    .lowerer()
                    .combination(self.run.text(), *expression)?;
                let tally = self.tally_of_expression(indices, &lowered.tree);
                self.remember(outcome, tally)
            }
            Command::WordOfCount(count) => self.word_of_count(outcome, count),
            Command::Guess {
                source: GuessSource::Count(count),
                ..
            } => self.function_of_count(outcome, count),
            Command::Equal { .. } | Command::Recurrence { .. } => fail!("{NO_COUNTS}"),
            Command::Concat(_) => fail!("Walnut's `concat` accepts too much"),

            Command::Reg { .. }
            | Command::Promote(_)
            | Command::Image { .. }
            | Command::Combine(_)
            | Command::Join(_)
            | Command::Minimize(_)
            | Command::Reverse(_)
            | Command::Convert { .. }
            | Command::Alphabet { .. }
            | Command::Transduce { .. }
            | Command::Split { .. }
            | Command::ReverseSplit { .. }
            | Command::Union(_)
            | Command::Intersect(_)
            | Command::Star(_)
            | Command::LeftQuotient { .. }
            | Command::RightQuotient { .. }
            | Command::FixLeadingZeros(_)
            | Command::FixTrailingZeros(_) => self.repeat(outcome),

            Command::Table { .. }
            | Command::Values { .. }
            | Command::Test { .. }
            | Command::Regex(_) => self.only_prints(),
            // A macro is written out where it is called, and the rest have no result.
            Command::Macro(_)
            | Command::Describe(_)
            | Command::Plot { .. }
            | Command::Export { .. }
            | Command::Load(_)
            | Command::List
            | Command::Help(_)
            | Command::Clear
            | Command::Exit => Ok(()),
        }
    }

    /// For a command that prints values, which are no sentence.
    fn only_prints(&mut self) -> Result<()> {
        let written = abridged(self.run.written());
        self.leave_unchecked(format!("what `{written}` prints"));
        Ok(())
    }

    fn take_on_trust(&mut self, outcome: &Outcome, reason: &str) -> Result<()> {
        self.comment(format!("NOT CHECKED: {reason}."));
        let written = abridged(self.run.written());
        self.leave_unchecked(format!("`{written}`: {reason}"));
        match (outcome.name(), &outcome.automaton) {
            // A verdict needs no file, since its calls are written as `0=0` or `0=1`.
            (Some(name), Some(automaton)) if automaton.verdict().is_none() => {
                self.install(name, automaton)
            }
            _ => Ok(()),
        }
    }
}
