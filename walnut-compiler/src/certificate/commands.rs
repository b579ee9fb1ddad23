//! What each command adds to a certificate.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, SystemName};

use super::files::kind_of;
use super::reprint::rules_of;
use super::results::{arguments_for, system_prefix, variables_for};
use super::{Certificate, Certifier};
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail};
use crate::commands::{Report, Run};
use crate::formats::Morphism;
use crate::syntax::command::{Command, Definition, GuessSource};
use crate::syntax::{ItemKind, Name};

/// What a command has done. The library is as it was before.
pub(crate) struct Outcome<'a> {
    pub command: &'a Command,
    pub definitions: &'a [Definition],
    /// The predicate or word that it has defined.
    pub automaton: Option<Arc<Automaton>>,
    /// Whether a name that it has defined had a meaning before.
    pub redefines: bool,
    pub report: &'a Report,
}

impl Outcome<'_> {
    pub(super) fn name(&self) -> Option<&str> {
        self.definitions
            .first()
            .map(|definition| definition.name.as_str())
    }
}

impl Certificate {
    /// Adds the command of `run`, which has succeeded.
    pub fn add(&mut self, run: &Run, outcome: &Outcome) -> Result<()> {
        let written = abridged(run.written());
        if let [
            Definition {
                kind: ItemKind::System,
                name,
            },
            ..,
        ] = outcome.definitions
            && self.has_system(name)
        {
            // Walnut would go on with the first, so nothing after this could be trusted.
            let error =
                Diagnostic::error("a certificate cannot give one name to two number systems");
            return Err(error.hinting("give this one another name"));
        }
        let before = self.clone();
        let mut certifier = Certifier {
            run,
            certificate: self,
            has_disagreement: false,
        };
        match certifier.add(outcome) {
            Err(error) if error.stop().is_none() && !certifier.has_disagreement => {
                *certifier.certificate = before;
                certifier.take_on_trust(outcome, &written, error.message())?;
            }
            result => result?,
        }
        for Definition { kind, name } in outcome.definitions {
            self.known.insert((*kind, name.clone()));
        }
        if outcome.redefines {
            // They may speak of what the name meant before.
            self.lemmas.clear();
            self.helpers.clear();
            self.definitions.clear();
        }
        Ok(())
    }

    fn has_system(&self, family: &str) -> bool {
        let mut names = self
            .known
            .iter()
            .filter(|(kind, _)| *kind == ItemKind::System);
        names.any(|(_, name)| name == family || SystemName::parse(name).family == family)
    }
}

impl Certifier<'_> {
    /// An error other than a budget's says why the command cannot be checked.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn add(&mut self, outcome: &Outcome) -> Result<()> {
        const NO_COUNTS: &str = "Walnut has no counts";
        let command = outcome.command;
        let name = outcome.name().unwrap_or_default();
        match command {
            Command::Eval {
                order,
                matrices,
                predicate,
            } => {
                self.begin();
                if !matrices.is_empty() {
                    self.certificate
                        .unchecked
                        .push(format!("the matrices of {name}"));
                }
                self.predicate(outcome, order.as_deref(), *predicate)
            }
            Command::Assert(sentence) => {
                self.begin();
                self.predicate(outcome, None, *sentence)
            }
            Command::Infinite(operand) => {
                self.begin();
                self.infinite(operand, outcome.report)
            }
            Command::Word {
                indices,
                expression,
            } => {
                if self.run.lowerer().has_count(self.run.text(), *expression)? {
                    fail!("{NO_COUNTS}");
                }
                self.begin();
                self.expression_word(outcome, indices, *expression)
            }
            Command::Guess {
                source: GuessSource::File(..),
                ..
            } => {
                self.begin();
                self.guess(outcome)
            }
            Command::Morphism(rules) => {
                self.begin();
                let rules = rules_of(&Morphism::parse(self.run.text(), *rules)?)?;
                self.certificate
                    .command(&format!("morphism {name} \"{rules}\""));
                Ok(())
            }
            Command::Ostrowski { preperiod, period } => {
                self.begin();
                let terms = |terms: &[u32]| {
                    terms
                        .iter()
                        .map(u32::to_string)
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                self.certificate.command(&format!(
                    "ost {name} [{}] [{}]",
                    terms(preperiod),
                    terms(period)
                ));
                Ok(())
            }
            Command::Numeration(morphism) => {
                self.begin();
                self.numeration(outcome, &morphism.text)
            }

            Command::Count { .. }
            | Command::Combination { .. }
            | Command::WordOfCount(_)
            | Command::Equal { .. }
            | Command::Recurrence { .. }
            | Command::Guess {
                source: GuessSource::Count(_),
                ..
            } => fail!("{NO_COUNTS}"),
            Command::Concat(_) => fail!("Walnut's own `concat` accepts too much"),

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
            | Command::FixTrailingZeros(_) => {
                self.begin();
                self.repeat(outcome)
            }

            Command::Table { .. }
            | Command::Values { .. }
            | Command::Test { .. }
            | Command::Regex(_) => {
                let written = abridged(self.run.written());
                self.certificate
                    .unchecked
                    .push(format!("what `{written}` prints"));
                Ok(())
            }
            // A macro is written out where it is called, and the rest have no result.
            Command::Macro(_)
            | Command::Describe(_)
            | Command::Export { .. }
            | Command::Load(_)
            | Command::List
            | Command::Help(_)
            | Command::Clear
            | Command::Exit => Ok(()),
        }
    }

    /// Quotes the user's command.
    fn begin(&mut self) {
        self.certificate.script.push('\n');
        let written = self.run.written();
        self.certificate.comment(&format!("=== {written}"));
    }

    /// Has Walnut run the same command, and compares the results.
    fn repeat(&mut self, outcome: &Outcome) -> Result<()> {
        let (name, result) = outcome.result();
        let text = self.reprint(outcome.command, name, kind_of(result))?;
        self.provide_systems_of(&result.tracks)?;
        self.certificate
            .command(&text.expect("it is a command of Walnut's"));
        self.compare_with_ours(name, result, &[])
    }

    fn take_on_trust(&mut self, outcome: &Outcome, written: &str, reason: &str) -> Result<()> {
        self.begin();
        self.certificate.comment(&format!("NOT CHECKED: {reason}."));
        self.certificate
            .unchecked
            .push(format!("`{written}`: {reason}"));
        match (outcome.name(), &outcome.automaton) {
            (Some(name), Some(automaton)) => self.install(name, automaton),
            _ => Ok(()),
        }
    }

    /// Gives Walnut our automaton under the user's name.
    pub(super) fn install(&mut self, name: &str, automaton: &Arc<Automaton>) -> Result<()> {
        if self
            .certificate
            .known
            .contains(&(kind_of(automaton), name.to_string()))
        {
            let given = self.claim(
                &format!("{name}_given"),
                automaton,
                &format!("A later meaning of {name}"),
            )?;
            let copy = if automaton.is_word {
                "minimize"
            } else {
                "union"
            };
            self.certificate.command(&format!("{copy} {name} {given}"));
        } else {
            self.add_file(name, automaton, None)?;
            self.certificate.comment(&format!(
                "Its file is {}/{name}.txt.",
                kind_of(automaton).folder()
            ));
        }
        self.define(name, automaton.clone());
        Ok(())
    }

    fn infinite(&mut self, operand: &Name, report: &Report) -> Result<()> {
        let automaton = self.run.predicate(operand)?;
        if automaton.tracks.is_empty() {
            fail!("${} is a sentence, and no automaton", operand.text);
        }
        let variables = variables_for(&automaton, &[]);
        let arguments = arguments_for(&automaton, &variables).join(",");
        let system = system_prefix(&automaton);
        let text = format!(
            "{system}I{} ${}({arguments})",
            variables.join(","),
            operand.text
        );
        let verdict = report.details.size.as_deref() == Some("infinite");
        let text = self.in_walnut_7(&self.parse(&text)?, Default::default())?;
        self.verdict(&format!("{}_inf", operand.text), &text, verdict, None)
    }
}

impl Outcome<'_> {
    pub(super) fn result(&self) -> (&str, &Arc<Automaton>) {
        let result = self.name().zip(self.automaton.as_ref());
        result.expect("the command defines an automaton")
    }
}
