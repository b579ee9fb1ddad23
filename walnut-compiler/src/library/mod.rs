//! Finds things by name: among the definitions of this run, among those that it has inherited, in
//! the session folder, in the home, then built in.

mod batch;
mod built_in;
mod disk;
mod finder;
mod inheritance;
mod item;
mod missing;
mod origins;
mod packed;
mod packing;
mod pending;
mod redefinition;
mod scope;
mod spelling;
mod systems;
mod unbuilt;
mod warnings;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use batch::{Batch, RESULT};
pub(crate) use disk::{Disk, SCRIPTS, read_text};
pub(crate) use finder::Finder;
pub(crate) use inheritance::Inheritance;
pub(crate) use item::{Callee, Item};
pub use origins::Origin;
pub(crate) use packed::{pack_automaton, unpack_automaton};
pub(crate) use packing::Pack;
pub(crate) use pending::PendingWrite;
pub(crate) use redefinition::NewSystem;
use rustc_hash::FxHashMap;
pub use scope::{Scope, Trace};
pub(crate) use systems::SystemPart;
pub(crate) use unbuilt::Unbuilt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, AutomatonKind, System, SystemName, Track};

use crate::base::diagnostic::{At, Diagnostic, DiagnosticKind, Result, Source, Span};
use crate::formats::{Matrices, Morphism, Transducer, read_automaton};
use crate::syntax::{ItemKind, Name, TrackName};

impl ItemKind {
    pub fn built_in_names(self) -> Vec<&'static str> {
        built_in::names(self)
    }
}

/// Reading one thing may read others, such as the system of a word, so it all works through
/// `&self`.
pub(crate) struct Library {
    pub disk: Disk,
    pub warnings: warnings::FileWarnings,
    pub origins: origins::Origins,
    pub inheritance: Inheritance,
    /// What has been read or defined.
    items: RefCell<FxHashMap<(ItemKind, String), Item>>,
    /// The names that commands have defined, or failed to.
    defined: RefCell<BTreeSet<(ItemKind, String)>>,
    /// The names among `defined` that only an item of the macro has defined.
    offered: RefCell<BTreeSet<(ItemKind, String)>>,
    /// `None` marks a system that is being read.
    systems: RefCell<FxHashMap<SystemName, Option<Arc<System>>>>,
    /// The systems defined in this run, which decide both of their directions.
    defined_systems: RefCell<FxHashMap<String, Arc<System>>>,
    /// The families whose names are known to have meant another system before.
    redefined_systems: RefCell<BTreeSet<String>>,
}

/// A method that finds an item of one [`ItemKind`], and takes it out of its [`Item`].
macro_rules! getter {
    (fn $method:ident -> $item:ty: ItemKind::$kind:ident, Item::$variant:ident) => {
        pub fn $method(&self, name: &Name, meter: &Meter) -> Result<Arc<$item>> {
            match self.get(ItemKind::$kind, &name.text, meter).at(name.span)? {
                Item::$variant(item) => Ok(item),
                _ => unreachable!("the kind of a name decides its item"),
            }
        }
    };
}

impl Library {
    pub fn new(disk: Disk) -> Self {
        Library {
            disk,
            warnings: Default::default(),
            origins: Default::default(),
            inheritance: Inheritance::default(),
            items: RefCell::default(),
            defined: RefCell::default(),
            offered: RefCell::default(),
            systems: RefCell::default(),
            defined_systems: RefCell::default(),
            redefined_systems: RefCell::default(),
        }
    }

    /// An automaton, or else a predicate that has yet to be built.
    pub fn callee(&self, name: &Name, meter: &Meter) -> Result<Callee> {
        match self
            .get(ItemKind::Automaton, &name.text, meter)
            .at(name.span)?
        {
            Item::Automaton(automaton) => Ok(Callee::Built(automaton)),
            Item::Unbuilt(unbuilt) => Ok(Callee::Unbuilt(unbuilt)),
            _ => unreachable!("the kind of a name decides its item"),
        }
    }

    getter!(fn word -> Automaton: ItemKind::Word, Item::Automaton);
    getter!(fn template -> str: ItemKind::Macro, Item::Macro);
    getter!(fn morphism -> Morphism: ItemKind::Morphism, Item::Morphism);
    getter!(fn transducer -> Transducer: ItemKind::Transducer, Item::Transducer);
    getter!(fn count -> Matrices: ItemKind::Count, Item::Count);

    pub fn track(&self, name: &TrackName, meter: &Meter) -> Result<Track> {
        match name {
            TrackName::System(name) => {
                let system = self.system(&SystemName::parse(&name.text), meter);
                Ok(Track::Number(system.at(name.span)?))
            }
            TrackName::Symbols(symbols) => Ok(Track::symbols(symbols.iter().copied())),
        }
    }

    pub fn define(&self, kind: ItemKind, name: &str, item: Item) {
        self.warnings.forget(kind, name);
        self.origins.forget(kind, name);
        self.offered.borrow_mut().remove(&(kind, name.to_string()));
        self.defined.borrow_mut().insert((kind, name.to_string()));
        self.items
            .borrow_mut()
            .insert((kind, name.to_string()), item);
    }

    /// Takes back a [`define`](Self::define) of a name that had no meaning before.
    pub fn undefine(&self, kind: ItemKind, name: &str) {
        let key = (kind, name.to_string());
        self.defined.borrow_mut().remove(&key);
        self.items.borrow_mut().remove(&key);
    }

    /// Defines a name unless it has a meaning already. If it is offered twice, it has none.
    pub fn offer(&self, kind: ItemKind, name: &str, item: Item) {
        let key = (kind, name.to_string());
        let inherited = self.inherited(kind, name);
        if self.offered.borrow().contains(&key) || inherited.is_some_and(|old| old.is_offered) {
            self.define(kind, name, Item::Ambiguous);
        } else if !self.has(kind, name) {
            self.define(kind, name, item);
            self.offered.borrow_mut().insert(key);
        }
    }

    /// Writes the files that `stage` makes, all or none. Does nothing if there is nowhere to write.
    pub fn write(&self, stage: impl FnOnce(&mut Batch) -> Result<()>) -> Result<()> {
        for note in self.disk.write(stage)? {
            self.warnings.add(note);
        }
        Ok(())
    }

    /// Forgets what was read or saved, if any of those files has changed since.
    pub fn refresh(&self) {
        if !self.disk.has_changed() {
            return;
        }
        let is_saved = self.disk.is_writable();
        let defined = self.defined.borrow();
        self.items.borrow_mut().retain(|key, item| {
            matches!(item, Item::Failed | Item::Outdated(_)) || (!is_saved && defined.contains(key))
        });
        // Definitions that stay must go on meeting the very systems that they were made in.
        if is_saved {
            self.origins.forget_all();
            self.systems.borrow_mut().clear();
            self.redefined_systems.borrow_mut().clear();
            self.defined_systems.borrow_mut().clear();
        }
    }

    pub fn has(&self, kind: ItemKind, name: &str) -> bool {
        self.is_user_defined(kind, name) || kind.built_in_names().contains(&name)
    }

    /// Whether the user has defined the name, in this run or in a file.
    pub fn is_user_defined(&self, kind: ItemKind, name: &str) -> bool {
        let is_defined = self.defined.borrow().contains(&(kind, name.to_string()));
        is_defined || self.inherited(kind, name).is_some() || self.file(kind, name).is_some()
    }

    /// Whether this `word` is the built-in one of its `name`, wherever it has come from.
    #[cfg(feature = "certificates")]
    pub fn is_built_in(&self, name: &str, word: &Automaton, meter: &Meter) -> bool {
        let is_same = |own: &Automaton| own.tracks == word.tracks && own.dfa == word.dfa;
        !self.is_user_defined(ItemKind::Word, name)
            || matches!(
                built_in::item(ItemKind::Word, name, self, meter),
                Ok(Some(Item::Automaton(own))) if is_same(&own)
            )
    }

    pub fn file(&self, kind: ItemKind, name: &str) -> Option<PathBuf> {
        let relative = Path::new(kind.folder()).join(format!("{name}.txt"));
        self.disk.find_as_spelt(&relative)
    }

    /// The user's names of one kind.
    pub fn names(&self, kind: ItemKind) -> BTreeSet<String> {
        if kind == ItemKind::System {
            return self.system_families();
        }
        let mut names: BTreeSet<String> = self.disk.list(kind.folder()).collect();
        names.extend(self.inheritance.names(kind));
        for (defined_kind, name) in self.defined.borrow().iter() {
            if *defined_kind == kind {
                names.insert(name.clone());
            }
        }
        names.retain(|name| self.check_not_failed(kind, name).is_ok());
        names
    }

    /// A system is known by the file of its adder.
    fn system_families(&self) -> BTreeSet<String> {
        let mut families: BTreeSet<String> =
            self.defined_systems.borrow().keys().cloned().collect();
        families.extend(self.inheritance.names(ItemKind::System));
        for file in self.disk.list(ItemKind::System.folder()) {
            if let Some(system) = file.strip_suffix("_addition") {
                families.insert(SystemName::parse(system).family);
            }
        }
        families
    }

    fn check_not_failed(&self, kind: ItemKind, name: &str) -> Result<()> {
        let noun = kind.noun();
        let unusable = |message: String, hint: &str| {
            Err(Diagnostic::error(message)
                .of_kind(DiagnosticKind::Name)
                .hinting(hint))
        };
        let own = self.items.borrow().get(&(kind, name.to_string())).cloned();
        match own.or_else(|| self.inherited_fault(kind, name)) {
            Some(Item::Failed) => {
                let message =
                    format!("the {noun} `{name}` cannot be used, because its definition failed");
                let hint =
                    "define it again; an older definition would not be the one that was meant";
                unusable(message, hint)
            }
            Some(Item::Ambiguous) => {
                let message = format!("several items are called `{name}`");
                let hint =
                    "a macro cannot tell which of them `cfg` keeps; use `def` for what is meant";
                unusable(message, hint)
            }
            Some(Item::Outdated(system)) => {
                let message = format!("the {noun} `{name}` was made before {system} was redefined");
                let hint = "define it again; its digits would now mean other numbers";
                unusable(message, hint)
            }
            _ => Ok(()),
        }
    }

    pub fn get(&self, kind: ItemKind, name: &str, meter: &Meter) -> Result<Item> {
        self.check_not_failed(kind, name)?;
        self.origins.note_use(kind, name);
        let key = (kind, name.to_string());
        if let Some(item) = self.items.borrow().get(&key) {
            self.warnings.repeat(kind, &name);
            return Ok(item.clone());
        }
        let item = self
            .warnings
            .recording(kind, name, || self.load(kind, name, meter))?;
        self.items.borrow_mut().insert(key, item.clone());
        Ok(item)
    }

    fn load(&self, kind: ItemKind, name: &str, meter: &Meter) -> Result<Item> {
        if let Some(packed) = self.inherited_definition(kind, name) {
            return self.unpack(kind, &packed, meter);
        }
        let Some(path) = self.file(kind, name) else {
            let built_in = built_in::item(kind, name, self, meter)?;
            return built_in.ok_or_else(|| self.missing(kind, name));
        };
        self.origins.record_file(kind, name);
        self.read(&path, meter, |text| {
            let header = RefCell::default();
            let item = self.parse(kind, text, &header, meter)?;
            self.check_origin(name, text, item.tracks(), &header.into_inner(), meter)?;
            Ok(item)
        })
    }

    /// Parses a file, and places the errors in it.
    pub fn read<T>(
        &self,
        path: &Path,
        meter: &Meter,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let source = Source::new(path.display().to_string(), read_text(path, meter)?);
        parse(&source.text).map_err(|error| error.in_file(&source))
    }

    /// The `header` receives the names of systems as the text has them.
    fn parse(
        &self,
        kind: ItemKind,
        text: &str,
        header: &RefCell<Vec<SystemName>>,
        meter: &Meter,
    ) -> Result<Item> {
        let resolve = |name: &TrackName| {
            if let TrackName::System(name) = name {
                header.borrow_mut().push(SystemName::parse(&name.text));
            }
            self.track(name, meter)
        };
        let whole = Span::new(0, text.len());
        Ok(match kind {
            ItemKind::Macro => Item::Macro(text.into()),
            ItemKind::Morphism => Item::Morphism(Arc::new(Morphism::parse(text, whole)?)),
            ItemKind::Transducer => Item::Transducer(Arc::new(Transducer::parse(text, &resolve)?)),
            ItemKind::Count => Item::Count(Arc::new(Matrices::parse(text, &resolve, meter)?)),
            ItemKind::Automaton | ItemKind::Word | ItemKind::System => {
                let kind = match kind {
                    ItemKind::Word => AutomatonKind::Word,
                    _ => AutomatonKind::Predicate,
                };
                Item::Automaton(Arc::new(read_automaton(text, kind, &resolve, meter)?))
            }
        })
    }
}
