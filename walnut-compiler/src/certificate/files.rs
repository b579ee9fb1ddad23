//! The names that the checker knows, and the files that it is given.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use walnut_automata::automata::Dfa;
use walnut_automata::numeration::{Automaton, System, SystemName, Track};

use super::Certifier;
use super::steps::{Given, Step};
use super::tree::Predicate;
use super::walnut::starts_like_quantifier;
use crate::base::diagnostic::{Result, Span, fail};
use crate::library::{Item, Library, SystemPart};
use crate::syntax::{ItemKind, Name};

/// Where the checker has an item from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    File,
    Command,
    /// The checker has an earlier meaning of the name, and could not be given the present one.
    Outdated,
}

#[derive(Default)]
pub(super) struct Names {
    /// What the checker knows after the steps so far.
    known: BTreeMap<ItemKind, FxHashMap<String, Source>>,
    /// The names that the certificate has made up, in lower case.
    made_up: FxHashSet<String>,
    /// The automata of the made-up names. They are in the library only while a trial may need them,
    /// since the user's script must not see them.
    hidden: FxHashMap<String, Arc<Automaton>>,
    /// The made-up names that are in the library now.
    revealed: Vec<(ItemKind, String)>,
    /// For each name that was wished for, how many candidates have been tried.
    tried: FxHashMap<String, usize>,
}

impl Names {
    pub fn source(&self, kind: ItemKind, name: &str) -> Option<Source> {
        self.known.get(&kind)?.get(name).copied()
    }

    pub fn knows(&self, kind: ItemKind, name: &str) -> bool {
        self.source(kind, name).is_some()
    }

    pub fn of_kind(&self, kind: ItemKind) -> impl Iterator<Item = &String> {
        self.known.get(&kind).into_iter().flat_map(FxHashMap::keys)
    }

    /// Notes that a command has defined `name`, unless its source is known.
    pub fn note(&mut self, kind: ItemKind, name: &str) {
        if !self.knows(kind, name) {
            self.set(kind, name, Source::Command);
        }
    }

    /// Whether a name of the user's would replace a made-up one, at least on some disks.
    pub fn is_made_up(&self, name: &str) -> bool {
        self.made_up.contains(&name.to_lowercase())
    }

    /// Takes the made-up names out of the library again.
    pub fn hide(&mut self, library: &Library) {
        for (kind, name) in self.revealed.drain(..) {
            library.undefine(kind, &name);
        }
    }

    fn set(&mut self, kind: ItemKind, name: &str, source: Source) {
        let of_kind = self.known.entry(kind).or_default();
        of_kind.insert(name.to_string(), source);
    }
}

/// A name that stands in no text.
pub(super) fn unplaced(name: &str) -> Name {
    Name {
        text: name.to_string(),
        span: Span::default(),
    }
}

pub(super) fn kind_of(automaton: &Automaton) -> ItemKind {
    if automaton.is_word {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    }
}

/// Naming.
impl Certifier<'_> {
    /// A name like `wish` that nothing has, even on a disk that ignores case.
    pub fn new_name(&mut self, wish: &str) -> String {
        let wish = if starts_like_quantifier(wish) {
            wish.to_lowercase()
        } else {
            wish.to_string()
        };
        let library = self.run.library;
        let Names { made_up, tried, .. } = &mut self.certificate.names;
        let tried = tried.entry(wish.clone()).or_default();
        loop {
            *tried += 1;
            let name = match *tried {
                1 => wish.clone(),
                number => format!("{wish}_{number}"),
            };
            let is_in_library =
                library.has(ItemKind::Automaton, &name) || library.has(ItemKind::Word, &name);
            if !is_in_library && made_up.insert(name.to_lowercase()) {
                return name;
            }
        }
    }

    /// Notes that a step has made the checker compute `name`, and lets the trials use it.
    pub fn define(&mut self, name: &str, automaton: Arc<Automaton>) {
        self.define_from(Source::Command, name, automaton);
    }

    fn define_from(&mut self, source: Source, name: &str, automaton: Arc<Automaton>) {
        let kind = kind_of(&automaton);
        let original = (kind, name.to_string());
        self.certificate.reusable.copies.remove(&original);
        let names = &mut self.certificate.names;
        names.set(kind, name, source);
        if names.is_made_up(name) && !self.run.library.has(kind, name) {
            names.hidden.insert(name.to_string(), automaton.clone());
            names.revealed.push((kind, name.to_string()));
        }
        self.run
            .library
            .define(kind, name, Item::Automaton(automaton));
    }

    /// Lets the trials use a name that an earlier command has made up, and returns it.
    pub fn reuse(&mut self, name: String) -> String {
        let names = &mut self.certificate.names;
        let automaton = names.hidden[&name].clone();
        let kind = kind_of(&automaton);
        names.revealed.push((kind, name.clone()));
        self.run
            .library
            .define(kind, &name, Item::Automaton(automaton));
        name
    }

    /// A name under which Walnut can use the predicate or word `name` in a formula, without a dot.
    pub fn usable_name(&mut self, kind: ItemKind, name: &str) -> Result<String> {
        if !starts_like_quantifier(name) {
            return Ok(name.to_string());
        }
        let original = (kind, name.to_string());
        if let Some(copy) = self.certificate.reusable.copies.get(&original) {
            return Ok(self.reuse(copy.clone()));
        }
        let copy = self.new_name(name);
        self.comment(format!(
            "A copy, since Walnut takes the start of {name} for a quantifier."
        ));
        self.copy(&copy, name, self.run.automaton(kind, &unplaced(name))?);
        let copies = &mut self.certificate.reusable.copies;
        copies.insert(original, copy.clone());
        Ok(copy)
    }

    /// Has the checker give the name `new` to `automaton`, which it knows as `old`.
    pub fn copy(&mut self, new: &str, old: &str, automaton: Arc<Automaton>) {
        let keyword = if automaton.is_word {
            "minimize"
        } else {
            "intersect"
        };
        self.push(Step::Command(format!("{keyword} {new} {old}")));
        self.define(new, automaton);
    }
}

/// Giving files.
impl Certifier<'_> {
    fn give(&mut self, name: &str, given: Given) {
        let name = name.to_string();
        self.push(Step::Given { name, given });
    }

    /// Gives an automaton under a made-up name, which it returns. Nothing is assumed of it.
    pub fn claim(
        &mut self,
        wish: &str,
        automaton: &Arc<Automaton>,
        meaning: String,
    ) -> Result<String> {
        let name = self.new_name(wish);
        self.provide_systems_of(&automaton.tracks)?;
        self.give(&name, Given::Claim(automaton.clone(), meaning));
        self.define_from(Source::File, &name, automaton.clone());
        Ok(name)
    }

    /// Gives our automaton under the user's name.
    pub fn install(&mut self, name: &str, automaton: &Arc<Automaton>) -> Result<()> {
        // The checker reads all files as they are at its start, so a second meaning needs a command.
        if self.certificate.names.knows(kind_of(automaton), name) {
            // No command of Walnut's copies a word without making up the letters that it lacks.
            if self.is_partial(automaton)? {
                self.define_from(Source::Outdated, name, automaton.clone());
                return Ok(());
            }
            let meaning = format!("A later meaning of {name}");
            let given = self.claim(&format!("{name}_given"), automaton, meaning)?;
            self.copy(name, &given, automaton.clone());
            return Ok(());
        }
        self.provide_systems_of(&automaton.tracks)?;
        self.give(name, Given::Automaton(automaton.clone()));
        self.define_from(Source::File, name, automaton.clone());
        Ok(())
    }

    /// Makes sure that the checker has all that a predicate names.
    pub fn provide_for(&mut self, predicate: &Predicate) -> Result<()> {
        let formula = &predicate.formula;
        for system in std::iter::once(&predicate.system).chain(formula.systems()) {
            self.provide_system(system)?;
        }
        for letter in formula.letters() {
            self.provide(ItemKind::Word, &letter.name)?;
        }
        for call in formula.calls() {
            self.provide(ItemKind::Automaton, &call.name)?;
        }
        Ok(())
    }

    /// Gives something that the script reads, unless the checker knows it by now.
    pub fn provide(&mut self, kind: ItemKind, name: &str) -> Result<()> {
        match self.certificate.names.source(kind, name) {
            Some(Source::Outdated) => fail!("Walnut has an earlier meaning of {name}"),
            Some(_) => return Ok(()),
            None => {}
        }
        let (library, meter) = (self.run.library, self.run.meter);
        let given = match kind {
            ItemKind::Morphism => Given::Morphism(library.morphism(&unplaced(name), meter)?),
            ItemKind::Transducer => Given::Transducer(library.transducer(&unplaced(name), meter)?),
            _ => {
                let automaton = self.run.automaton(kind, &unplaced(name))?;
                self.provide_systems_of(&automaton.tracks)?;
                Given::Automaton(automaton)
            }
        };
        self.give(name, given);
        self.certificate.names.set(kind, name, Source::File);
        let file = format!("{}/{name}.txt", kind.folder());
        self.certificate.remarks.given.push(file);
        Ok(())
    }

    pub fn provide_systems_of(&mut self, tracks: &[Track]) -> Result<()> {
        for system in tracks.iter().filter_map(Track::system) {
            self.provide_system(system.name())?;
        }
        Ok(())
    }

    pub fn provide_system(&mut self, name: &SystemName) -> Result<()> {
        let is_known = |name: &str| self.certificate.names.knows(ItemKind::System, name);
        // Walnut has the bases, and makes both directions of a family that a command defines.
        if is_base(name) || is_known(&name.family) || is_known(&name.to_string()) {
            return Ok(());
        }
        let system = self.run.library.system(name, self.run.meter)?;
        self.give_system(&system)?;
        let names = &mut self.certificate.names;
        names.set(ItemKind::System, &name.to_string(), Source::File);
        let files = format!("{}/{name}*.txt", ItemKind::System.folder());
        self.certificate.remarks.given.push(files);
        Ok(())
    }

    pub fn give_system(&mut self, system: &System) -> Result<()> {
        let meter = self.run.meter;
        self.give_part(system, SystemPart::Valid, system.numbers());
        self.give_part(system, SystemPart::Adder, system.adder(meter)?);
        // Without this file, Walnut takes the order of the digits.
        if system.has_negatives() || !system.has_codec() {
            self.give_part(system, SystemPart::Less, system.less(meter)?);
        }
        Ok(())
    }

    /// For `split` and `rsplit` of a word in this system.
    pub fn provide_change_of_sign(&mut self, name: &SystemName) -> Result<()> {
        if is_base(name) {
            return Ok(());
        }
        self.provide_system(&name.without_negatives())?;
        self.provide_system(&name.with_negatives())?;
        // Walnut takes the systems of its result from the first line of this file.
        let change = self.run.library.change_of_sign(name, self.run.meter)?;
        let file = SystemPart::ChangeOfSign.file_name(&name.with_negatives());
        self.give(&file, Given::SystemPart(change));
        Ok(())
    }

    fn give_part(&mut self, system: &System, part: SystemPart, dfa: Arc<Dfa>) {
        let name = part.file_name(system.name());
        self.give(&name, Given::SystemPart(system.part(dfa)));
    }
}

/// Whether the system is a base, positive or negative.
fn is_base(name: &SystemName) -> bool {
    name.without_negatives().family.parse::<u32>().is_ok()
}
