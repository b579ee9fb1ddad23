//! The sentences that make a given file a predicate or a word on numbers.
//!
//! Walnut reads digit strings, and after each atom it accepts a number if it accepts *some* padding
//! of it. So a faulty file can give one index two letters, or a letter only at one length, or accept
//! digits that spell no number. Any of those would let false sentences through.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, System, Track, label_of, padding_of};

use super::Certifier;
use super::applying::{call, letter, system_of};
use super::steps::Step;
use super::tree::{Application, Formula, FreshNames, Predicate, Term};
use crate::base::diagnostic::Result;
use crate::logic::Relation;
use crate::syntax::ItemKind;
use crate::syntax::ast::Comparison;

/// A variable that is none of these.
fn new_variable(variables: &[String]) -> String {
    FreshNames::avoiding(variables.iter().cloned()).like("z")
}

impl Certifier<'_> {
    /// For an automaton that Walnut is given as `name`. A word must have a letter at every index.
    pub fn well_formed(
        &mut self,
        name: &str,
        automaton: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        self.only_valid_digits(name, automaton, variables)?;
        if !automaton.is_word {
            return self.closed_under_padding(name, automaton, variables);
        }
        self.defined_everywhere(name, automaton, variables)?;
        let letter = letter(name, automaton, variables);
        let is_only = |value: i32| {
            let is_other = Formula::compare(&letter, Comparison::Unequal, Term::number(value));
            Formula::equal(&letter, Term::number(value)).and(is_other.negated())
        };
        let has_one = Formula::any_of(automaton.letters().into_iter().map(is_only));
        let sentence = Formula::for_all(variables, has_one).under(&system_of(automaton));
        self.comment("All the paddings of an index have one letter.");
        self.sentence(&format!("{name}_padding"), &sentence)
    }

    /// Says that no numbers get two answers from a predicate, with more and with less padding.
    pub fn closed_under_padding(
        &mut self,
        name: &str,
        predicate: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        if padding_of(&predicate.tracks).is_none() {
            return Ok(());
        }
        let accepts = call(name, predicate, variables);
        // After `E`, Walnut accepts numbers if it accepts them with more padding.
        let extra = new_variable(variables);
        let rejects = Formula::equal(&extra, Term::number(0)).and(accepts.clone().negated());
        let differs = accepts.and(Formula::exists([extra], rejects));
        let never_differs = Formula::exists(variables, differs).negated();
        self.comment("Its answers do not depend on padding.");
        let sentence = never_differs.under(&system_of(predicate));
        self.sentence(&format!("{name}_padding"), &sentence)
    }

    /// Says that a word has a letter for every valid string, and so at every length.
    pub fn defined_everywhere(
        &mut self,
        name: &str,
        word: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        let extra = new_variable(variables);
        let probe = Term::Letter(Application::new(&self.probe()?, [&extra]));
        let letter = letter(name, word, variables);
        let differs = Formula::compare(&letter, Comparison::Unequal, &probe);
        let has_letter = Formula::equal(letter, probe).or(differs);
        let always = Formula::for_all(variables.iter().chain([&extra]), has_letter);
        self.comment("It has a letter for every padding of every index.");
        self.sentence(&format!("{name}_defined"), &always.under(&system_of(word)))
    }

    /// A constant word whose index is no number. Beside it, Walnut does not repair padding.
    fn probe(&mut self) -> Result<String> {
        if let Some(name) = &self.certificate.reusable.probe {
            return Ok(self.reuse(name.clone()));
        }
        let [zeros, name] = ["zeros", "PROBE"].map(|wish| self.new_name(wish));
        self.comment(
            "A word whose index is no number. Beside it, other words read digits as they are.",
        );
        self.push(Step::Command(format!("reg {zeros} {{0}} \"0*\"")));
        self.push(Step::Command(format!("combine {name} {zeros}")));
        self.certificate.names.note(ItemKind::Automaton, &zeros);
        let strings = Relation::anything(0, &Track::symbols([0]));
        let word = strings.labelled(label_of(1), self.run.meter)?.word();
        self.define(&name, Arc::new(word));
        self.certificate.reusable.probe = Some(name.clone());
        Ok(name)
    }

    /// Says that an automaton accepts, or has a letter at, no digits that spell no number. `E` would
    /// find those.
    fn only_valid_digits(
        &mut self,
        name: &str,
        automaton: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        if automaton.states_without_letter().next().is_some() {
            // A file cannot leave the letter of a state out, so Walnut is sure to find one.
            self.leave_unchecked(format!(
                "that no quantifier finds a letter of {name} at invalid digits"
            ));
            return Ok(());
        }
        let mut cases = Vec::new();
        for (track, variable) in automaton.tracks.iter().zip(variables) {
            if let Some(system) = track.system().filter(|system| system.valid().is_some()) {
                cases.push(Formula::call(&self.invalid_digits(system)?, [variable]));
            }
        }
        if cases.is_empty() {
            return Ok(());
        }
        let accepts = if automaton.is_word {
            self.domain(name, automaton, variables)?
        } else {
            call(name, automaton, variables)
        };
        // Each track has a sentence to itself, so that no connective drops the invalid digits.
        self.comment("It has nothing for digits that spell no number.");
        for is_invalid in cases {
            let found = Formula::exists(variables, accepts.clone().and(is_invalid));
            let sentence = found.negated().under(&system_of(automaton));
            self.sentence(&format!("{name}_valid"), &sentence)?;
        }
        Ok(())
    }

    /// A call that holds where a word has a letter. It is a definition, since under a quantifier our
    /// evaluator would hide the letters at invalid digits.
    fn domain(&mut self, name: &str, word: &Automaton, variables: &[String]) -> Result<Formula> {
        let domain = self.new_name(&format!("{name}_domain"));
        // A definition takes its arguments in the order of their names.
        let mut sorted = variables.to_vec();
        sorted.sort();
        let has_letter = Formula::has_value(letter(name, word, &sorted));
        let predicate = self.definition(&domain, &has_letter.under(&system_of(word)))?;
        Ok(call(&domain, &predicate, variables))
    }

    /// The name of a predicate of the strings of a system's digits that spell no number.
    fn invalid_digits(&mut self, system: &System) -> Result<String> {
        let system_name = system.name();
        if let Some(name) = self.certificate.reusable.invalid_digits.get(system_name) {
            return Ok(self.reuse(name.clone()));
        }
        let [numbers, valid, invalid] = ["numbers", "valid", "invalid"]
            .map(|suffix| self.new_name(&format!("{system_name}_{suffix}")));
        self.comment(format!(
            "The strings of digits that spell no number in {system_name}."
        ));
        let automaton = self.definition(&numbers, &Formula::has_value("n").under(system_name))?;
        // On a plain alphabet, `~` keeps the strings that are invalid in the system.
        let digits = Track::symbols(system.digits().iter().copied());
        self.push(Step::Command(format!(
            "alphabet {valid} {digits} ${numbers}"
        )));
        self.define(&valid, automaton.with_tracks(vec![digits]));
        let is_invalid = Formula::call(&valid, ["n"]).negated();
        self.definition(&invalid, &is_invalid.under(&Predicate::default_system()))?;
        let known = &mut self.certificate.reusable.invalid_digits;
        known.insert(system_name.clone(), invalid.clone());
        Ok(invalid)
    }
}
