//! The files of a certificate: what its script reads, and what it claims.

use std::sync::Arc;

use walnut_automata::automata::Dfa;
use walnut_automata::numeration::{Automaton, System, SystemName, Track};

use super::Certifier;
use super::printer::starts_like_quantifier;
use crate::algorithms::words::gaps;
use crate::base::diagnostic::{Result, Span};
use crate::formats::{comment_line, tracks_text, write_automaton};
use crate::library::Item;
use crate::syntax::ast::{ExprKind, Predicate};
use crate::syntax::{ItemKind, Name};

pub(super) fn unplaced(name: &str) -> Name {
    Name {
        text: name.to_string(),
        span: Span::default(),
    }
}

impl Certifier<'_> {
    /// A name like `wish` that nothing has, even on a disk that ignores case.
    pub(super) fn new_name(&mut self, wish: &str) -> String {
        // No call may begin like a quantifier.
        let wish = if starts_like_quantifier(wish) {
            wish.to_lowercase()
        } else {
            wish.to_string()
        };
        let is_taken = |name: &String| {
            let is_own = |kind| self.run.library.has(kind, name);
            is_own(ItemKind::Automaton)
                || is_own(ItemKind::Word)
                || self.certificate.made_up.contains(&name.to_lowercase())
        };
        let numbered = (2..).map(|number| format!("{wish}_{number}"));
        let mut names = std::iter::once(wish.clone()).chain(numbered);
        let name = names
            .find(|name| !is_taken(name))
            .expect("numbers never run out");
        self.certificate.made_up.insert(name.to_lowercase());
        name
    }

    /// Makes sure that Walnut has all that a predicate names.
    pub(super) fn provide_for(&mut self, predicate: &Predicate) -> Result<()> {
        for name in &predicate.systems {
            self.provide_system(&SystemName::parse(&name.text))?;
        }
        for part in predicate.root.parts() {
            match &part.kind {
                ExprKind::Index(name, _) => self.provide(ItemKind::Word, &name.text)?,
                ExprKind::Call(name, arguments) if !arguments.is_empty() => {
                    self.provide(ItemKind::Automaton, &name.text)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Copies something that the script reads, unless Walnut knows it by now.
    pub(super) fn provide(&mut self, kind: ItemKind, name: &str) -> Result<()> {
        if !self.certificate.known.insert((kind, name.to_string())) {
            return Ok(());
        }
        self.certificate
            .given
            .push(format!("{}/{name}.txt", kind.folder()));
        let (library, meter) = (self.run.library, self.run.meter);
        let text = match kind {
            ItemKind::Morphism => library.morphism(&unplaced(name), meter)?.to_string(),
            ItemKind::Transducer => library.transducer(&unplaced(name), meter)?.to_string(),
            _ => {
                let automaton = self.run.automaton(kind, &unplaced(name))?;
                return self.add_file(name, &automaton, None);
            }
        };
        self.certificate
            .files
            .insert((kind.folder(), format!("{name}.txt")), text.into());
        Ok(())
    }

    /// Adds an automaton under a made-up name, for the sentences that follow.
    pub(super) fn claim(
        &mut self,
        wish: &str,
        automaton: &Arc<Automaton>,
        meaning: &str,
    ) -> Result<String> {
        let name = self.new_name(wish);
        self.add_file(&name, automaton, Some(meaning))?;
        self.define(&name, automaton.clone());
        Ok(name)
    }

    /// Notes that Walnut has a name now, and lets the trials use it.
    pub(super) fn define(&mut self, name: &str, automaton: Arc<Automaton>) {
        let kind = kind_of(&automaton);
        self.certificate.known.insert((kind, name.to_string()));
        self.run
            .library
            .define(kind, name, Item::Automaton(automaton));
    }

    pub(super) fn add_file(
        &mut self,
        name: &str,
        automaton: &Automaton,
        comment: Option<&str>,
    ) -> Result<()> {
        self.provide_systems_of(&automaton.tracks)?;
        if automaton.states_without_letter().next().is_some() && self.has_gaps(automaton)? {
            let remark = format!("that {name} has no letter at some indices, where Walnut reads 0");
            self.certificate.unchecked.push(remark);
        }
        let tracks = tracks_text(&automaton.tracks);
        self.certificate.comment(&format!(
            "The file {name}.txt must have the tracks {tracks}."
        ));
        let text = comment.map(comment_line).unwrap_or_default() + &self.text_of(automaton)?;
        let place = (kind_of(automaton).folder(), format!("{name}.txt"));
        self.certificate.files.insert(place, text.into());
        Ok(())
    }

    fn has_gaps(&self, word: &Automaton) -> Result<bool> {
        let gaps = gaps(word, self.run.meter)?;
        Ok(!gaps.on_numbers(self.run.meter)?.is_empty())
    }

    fn text_of(&self, automaton: &Automaton) -> Result<String> {
        let mut bytes = Vec::new();
        write_automaton(automaton, self.run.meter, &mut |blocks| {
            bytes.extend(blocks.iter().flatten());
            Ok(())
        })?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(super) fn provide_systems_of(&mut self, tracks: &[Track]) -> Result<()> {
        for system in tracks.iter().filter_map(Track::system) {
            self.provide_system(system.name())?;
        }
        Ok(())
    }

    pub(super) fn provide_system(&mut self, name: &SystemName) -> Result<()> {
        let known = &mut self.certificate.known;
        // Walnut has the bases, and makes both directions of what a command defines.

        if is_base(name)
            || known.contains(&(ItemKind::System, name.family.clone()))
            || !known.insert((ItemKind::System, name.to_string()))
        {
            return Ok(());
        }
        self.certificate
            .given
            .push(format!("{}/{name}*.txt", ItemKind::System.folder()));
        let system = self.run.library.system(name, self.run.meter)?;
        self.add_system(&system)
    }

    pub(super) fn add_system(&mut self, system: &System) -> Result<()> {
        let meter = self.run.meter;
        self.add_system_part(system, "", system.numbers())?;
        self.add_system_part(system, "_addition", system.adder(meter)?)?;
        // Without this file, Walnut takes the order of the digits.
        if system.has_negatives() || !system.has_codec() {
            self.add_system_part(system, "_less_than", system.less(meter)?)?;
        }
        Ok(())
    }

    /// For `split` and `rsplit` of a word in this system.
    pub(super) fn provide_change_of_sign(&mut self, name: &SystemName) -> Result<()> {
        if is_base(name) {
            return Ok(());
        }
        self.provide_system(&name.without_negatives())?;
        self.provide_system(&name.with_negatives())?;
        let change = self.run.library.change_of_sign(name, self.run.meter)?;
        let negative = self
            .run
            .library
            .system(&name.with_negatives(), self.run.meter)?;
        self.add_system_part(&negative, "_base_change", change.dfa)
    }

    fn add_system_part(&mut self, system: &System, suffix: &str, dfa: Arc<Dfa>) -> Result<()> {
        let text = self.text_of(&system.part(dfa))?;
        let place = (
            ItemKind::System.folder(),
            format!("{}{suffix}.txt", system.name()),
        );
        self.certificate.files.insert(place, text.into());
        Ok(())
    }
}

pub(super) fn kind_of(automaton: &Automaton) -> ItemKind {
    if automaton.is_word {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    }
}

/// Whether it is a base, positive or negative.
fn is_base(name: &SystemName) -> bool {
    name.without_negatives().family.parse::<u32>().is_ok()
}
