//! The sentences that make a given file a predicate or a word on numbers.
//!
//! Walnut reads digit strings, and after each atom it accepts a number if it accepts *some* padding
//! of it. So a faulty file can give one index two letters, or a letter only at one length, or accept
//! digits that spell no number. Any of those would let false sentences through.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, System, Track, label_of, padding_of};

use super::Certifier;
use super::printer::quantified;
use super::results::{applied, system_prefix};
use crate::base::diagnostic::Result;
use crate::logic::Relation;

/// The key, among the helpers, of the word that [`Certifier::probe`] makes.
const PROBE: &str = "PROBE";

/// A variable that is none of these.
fn new_variable(variables: &[String]) -> String {
    let mut name = "z".to_string();
    while variables.contains(&name) {
        name.push('z');
    }
    name
}

impl Certifier<'_> {
    /// For an automaton that Walnut is given as `name`. A word must have a letter at every index.
    pub(super) fn well_formed(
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
        let letter = applied(name, automaton, variables);
        let is_only = |own: &i32| format!("({letter}=@{own} & ~({letter}!=@{own}))");
        let cases: Vec<String> = automaton.letters().iter().map(is_only).collect();
        let claim = quantified('A', variables, &cases.join(" | "));
        self.certificate
            .comment("All the paddings of an index have one letter.");
        self.sentence(
            &format!("{name}_padding"),
            &(system_prefix(automaton) + &claim),
        )
    }

    /// Says that no numbers get two answers from a predicate, with more and with less padding.
    pub(super) fn closed_under_padding(
        &mut self,
        name: &str,
        predicate: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        if padding_of(&predicate.tracks).is_none() {
            return Ok(());
        }
        let call = applied(&self.callable(name)?, predicate, variables);
        // After `E`, Walnut accepts numbers if it accepts them with more padding.
        let extra = new_variable(variables);
        let differs = format!("{call} & (E{extra} {extra}=0 & ~({call}))");
        let text = format!(
            "{}~({})",
            system_prefix(predicate),
            quantified('E', variables, &differs)
        );
        self.certificate
            .comment("Its answers do not depend on padding.");
        self.sentence(&format!("{name}_padding"), &text)
    }

    /// Says that a word has a letter for every valid string, and so at every length.
    pub(super) fn defined_everywhere(
        &mut self,
        name: &str,
        word: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        let probe = self.probe()?;
        let letter = applied(name, word, variables);
        let extra = new_variable(variables);
        let has_letter = format!("{letter}={probe}[{extra}] | {letter}!={probe}[{extra}]");
        let all = [variables, &[extra]].concat();
        let text = system_prefix(word) + &quantified('A', &all, &has_letter);
        self.certificate
            .comment("It has a letter for every padding of every index.");
        self.sentence(&format!("{name}_defined"), &text)
    }

    /// A constant word whose index is no number. Beside it, Walnut does not repair padding.
    fn probe(&mut self) -> Result<String> {
        if let Some(name) = self.certificate.helpers.get(PROBE) {
            return Ok(name.clone());
        }
        let [zeros, name] = ["zeros", PROBE].map(|wish| self.new_name(wish));
        self.certificate.comment(
            "A word whose index is no number. Beside it, other words read digits as they are.",
        );
        self.certificate
            .command(&format!("reg {zeros} {{0}} \"0*\""));
        self.certificate.command(&format!("combine {name} {zeros}"));
        let strings = Relation::anything(0, &Track::symbols([0]));
        let word = strings.labelled(label_of(1), self.run.meter)?.word();
        self.define(&name, Arc::new(word));
        self.certificate
            .helpers
            .insert(PROBE.to_string(), name.clone());
        Ok(name)
    }

    /// Says that it accepts, or has a letter at, no digits that spell no number. `E` would find
    /// those.
    fn only_valid_digits(
        &mut self,
        name: &str,
        automaton: &Automaton,
        variables: &[String],
    ) -> Result<()> {
        if automaton.states_without_letter().next().is_some() {
            // A file cannot leave the letter of a state out, so Walnut is sure to find one.
            let remark = format!("that no quantifier finds a letter of {name} at invalid digits");
            self.certificate.unchecked.push(remark);
            return Ok(());
        }
        let mut cases = Vec::new();
        for (track, variable) in automaton.tracks.iter().zip(variables) {
            if let Some(system) = track.system().filter(|own| own.valid().is_some()) {
                cases.push(format!("${}({variable})", self.invalid_digits(system)?));
            }
        }
        if cases.is_empty() {
            return Ok(());
        }
        let accepts = if automaton.is_word {
            self.domain(name, automaton, variables)?
        } else {
            applied(&self.callable(name)?, automaton, variables)
        };
        // Each track has a sentence of its own, so that no connective drops the invalid digits.
        self.certificate
            .comment("It has nothing for digits that spell no number.");
        for is_invalid in cases {
            let found = quantified('E', variables, &format!("{accepts} & {is_invalid}"));
            let text = format!("{}~({found})", system_prefix(automaton));
            self.sentence(&format!("{name}_valid"), &text)?;
        }
        Ok(())
    }

    /// A call that holds where a word has a letter. It is a definition, since under a quantifier
    /// our own evaluator would hide the letters at invalid digits.
    fn domain(&mut self, name: &str, word: &Automaton, variables: &[String]) -> Result<String> {
        let domain = self.new_name(&format!("{name}_domain"));
        // A definition takes its arguments in the order of their names.
        let mut sorted = variables.to_vec();
        sorted.sort();
        let letter = applied(name, word, &sorted);
        let text = format!("{}{letter}={letter}", system_prefix(word));
        let predicate = self.definition(&domain, &text)?;
        let call = applied(&domain, &predicate, variables);
        self.define(&domain, predicate);
        Ok(call)
    }

    /// A predicate of the strings of a system's digits that spell no number.
    fn invalid_digits(&mut self, system: &Arc<System>) -> Result<String> {
        let key = system.name().to_string();
        if let Some(name) = self.certificate.helpers.get(&key) {
            return Ok(name.clone());
        }
        let [numbers, valid, invalid] =
            ["numbers", "valid", "invalid"].map(|suffix| self.new_name(&format!("{key}_{suffix}")));
        self.certificate.comment(&format!(
            "The strings of digits that spell no number in {key}."
        ));
        let automaton = self.definition(&numbers, &format!("?{key} n=n"))?;
        let digits = Track::symbols(system.digits().iter().copied());
        self.certificate
            .command(&format!("alphabet {valid} {digits} ${numbers}"));
        self.define(&valid, automaton.with_tracks(vec![digits]));
        let automaton = self.definition(&invalid, &format!("~${valid}(n)"))?;
        self.define(&invalid, automaton);
        self.certificate.helpers.insert(key, invalid.clone());
        Ok(invalid)
    }
}
