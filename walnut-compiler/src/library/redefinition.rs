//! Keeps what was made in one number system from being read in another of the same name.

use std::sync::Arc;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::{System, SystemName, Track};

use super::{Item, Library};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::formats::Notes;
use crate::syntax::ItemKind;

/// What follows the name of a system in the names of its files.
const FILE_SUFFIXES: [&str; 2] = ["_addition", "_less_than"];

/// A system that a command is about to define.
pub(crate) struct NewSystem {
    /// In the direction msd. It need not be the system's own name.
    pub name: SystemName,
    /// The system in use, if that is the same; what was made in it then stays valid.
    pub system: Arc<System>,
    /// Whether its name has ever meant another system.
    pub is_redefinition: bool,
}

impl Library {
    /// Checks that the files of a new system `name` would neither replace nor join those of
    /// another.
    pub fn check_files_are_free(&self, name: &SystemName) -> Result<()> {
        for suffix in FILE_SUFFIXES {
            let other = format!("{}{suffix}", name.family);
            if self
                .file(ItemKind::System, &format!("{name}{suffix}_addition"))
                .is_some()
            {
                let error = Diagnostic::error(format!(
                    "{name}{suffix}.txt is a file of the system `{other}`"
                ));
                return Err(error.hinting("choose another name"));
            }
        }
        let mirrored = name.mirrored();
        // These would be read as part of it.
        let stray_files = [
            format!("{name}_less_than"),
            format!("{mirrored}"),
            format!("{mirrored}_addition"),
            format!("{mirrored}_less_than"),
        ];
        if let Some(path) = stray_files
            .iter()
            .find_map(|file| self.file(ItemKind::System, file))
        {
            let error = Diagnostic::error(format!(
                "{} belongs to another system of this name",
                path.display()
            ));
            return Err(error.hinting("remove it, or choose another name"));
        }
        let mut owners = FILE_SUFFIXES
            .into_iter()
            .filter_map(|suffix| name.family.strip_suffix(suffix));
        if let Some(owner) = owners.find(|family| self.has_system(family)) {
            let error = Diagnostic::error(format!("{name}.txt is a file of the system `{owner}`"));
            return Err(error.hinting("choose another name"));
        }
        Ok(())
    }

    pub fn has_system(&self, family: &str) -> bool {
        self.has(ItemKind::System, family) || self.names(ItemKind::System).contains(family)
    }

    /// Compares `system` with what the `name` means so far.
    pub fn compare_with_current(
        &self,
        name: SystemName,
        system: Arc<System>,
        meter: &Meter,
    ) -> Result<NewSystem> {
        // What is wrong with a system that is being replaced no longer matters.
        let current = self.warnings.ignoring(|| self.last_system(&name, meter));
        let (system, is_redefinition) = match current {
            Ok(current) if current.fingerprint(meter)? == system.fingerprint(meter)? => (
                current,
                self.redefined_systems.borrow().contains(&name.family),
            ),
            Err(error) if error.stop().is_some() => return Err(error),
            other => (system, other.is_ok()),
        };
        Ok(NewSystem {
            name,
            system,
            is_redefinition,
        })
    }

    /// Defines both directions of a system.
    pub fn define_system(&self, new: NewSystem) {
        let NewSystem {
            name,
            system,
            is_redefinition,
        } = new;
        let family = name.family.clone();
        self.items
            .borrow_mut()
            .remove(&(ItemKind::System, family.clone()));
        let current = self.systems.borrow().get(&name).cloned().flatten();
        if !current.is_some_and(|current| Arc::ptr_eq(&current, &system)) {
            self.retire_what_was_made_in(&family);
            self.forget_the_names_of(&family);
        }
        if is_redefinition {
            self.redefined_systems.borrow_mut().insert(family.clone());
        }
        self.defined_systems.borrow_mut().insert(family, system);
    }

    /// Forgets a family, and each name that stands for it.
    fn forget_the_names_of(&self, family: &str) {
        let is_in_family = |system: &Arc<System>| system.name().family == family;
        let mut systems = self.systems.borrow_mut();
        systems.retain(|name, system| {
            name.family != family && !system.as_ref().is_some_and(is_in_family)
        });
        let mut defined = self.defined_systems.borrow_mut();
        for (name, system) in
            defined.extract_if(|name, system| name != family && is_in_family(system))
        {
            let outdated = Item::Outdated(system.name().clone());
            self.items
                .borrow_mut()
                .insert((ItemKind::System, name), outdated);
        }
    }

    /// The definitions of this run become errors. The rest is read again, and judged by its notes.
    fn retire_what_was_made_in(&self, family: &str) {
        self.inheritance.retire_what_was_made_in(family);
        let defined = self.defined.borrow();
        self.items.borrow_mut().retain(|key, item| {
            let mut systems = item
                .tracks()
                .iter()
                .filter_map(Track::system)
                .map(|system| system.name());
            let Some(system) = systems.find(|name| name.family == family).cloned() else {
                return true;
            };
            *item = Item::Outdated(system);
            defined.contains(key)
        });
    }

    /// Checks that the file of `name`, which holds `text`, was made in the systems that its
    /// `tracks` now have. Its `header` may call those by other names.
    pub(super) fn check_origin(
        &self,
        name: &str,
        text: &str,
        tracks: &[Track],
        header: &[SystemName],
        meter: &Meter,
    ) -> Result<()> {
        if tracks.is_empty() {
            return Ok(());
        }
        let notes = Notes::read(text)?;
        // A note has the name that the file was saved with, which may stand for another by now.
        let mut noted = Vec::new();
        for note in &notes.made_in {
            let named = SystemName::parse(&note.system);
            let loaded = self.systems.borrow().get(&named).cloned().flatten();
            let is_read = |system: &Arc<System>| tracks.contains(&Track::Number(system.clone()));
            let Some(system) = loaded.filter(is_read) else {
                continue;
            };
            if note.fingerprint != system.fingerprint(meter)? {
                let message = format!("`{name}` was made before {named} was redefined");
                let hint =
                    "define it again, or delete this line to read its digits in the new system";
                return Err(Diagnostic::error(message).at(note.line).hinting(hint));
            }
            noted.push(named);
        }
        for named in header {
            let is_built_in =
                |system: &Arc<System>| system.name() == named && system.has_direct_arithmetic();
            if !noted.contains(named)
                && self.is_redefined(&named.family)
                && !self
                    .system(named, meter)
                    .is_ok_and(|system| is_built_in(&system))
            {
                self.warnings.add(unknown_origin(name, named));
            }
        }
        Ok(())
    }

    pub(super) fn is_redefined(&self, family: &str) -> bool {
        self.redefined_systems.borrow().contains(family)
    }
}

fn unknown_origin(name: &str, system: &SystemName) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "{system} has been redefined, and `{name}` may have been made before that"
    ));
    warning.hinting("define it again, unless it was written for the new system")
}
