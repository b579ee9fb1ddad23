//! Finds things by name: among the definitions of this run, in the session folder, in the home, then built in.

mod batch;
mod built_in;
mod disk;
mod redefinition;
mod spelling;
mod systems;
mod warnings;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use batch::{Batch, RESULT};
pub(crate) use disk::{Disk, read_text};
pub(crate) use redefinition::NewSystem;

use crate::base::diagnostic::{At, Diagnostic, Result, Source, Span, nearest};
use crate::base::meter::Meter;
use crate::formats::{Matrices, Morphism, Transducer, read_automaton};
use crate::numeration::{Automaton, System, SystemName, Track};
use crate::syntax::{ItemKind, Name, TrackName};

#[derive(Clone)]
pub(crate) enum Item {
    Automaton(Arc<Automaton>),
    Macro(Arc<str>),
    Morphism(Arc<Morphism>),
    Transducer(Arc<Transducer>),
    Count(Arc<Matrices>),
    /// The last command to define this name failed, so an older file must not stand in for it.
    Failed,
    /// It was made in a system whose name, given here, has come to mean another.
    Outdated(SystemName),
}

impl Item {
    fn tracks(&self) -> &[Track] {
        match self {
            Item::Automaton(automaton) => &automaton.tracks,
            Item::Count(count) => &count.tracks,
            _ => &[],
        }
    }
}

impl ItemKind {
    pub const ALL: [ItemKind; 7] = [
        ItemKind::Automaton,
        ItemKind::Word,
        ItemKind::Count,
        ItemKind::Macro,
        ItemKind::Morphism,
        ItemKind::Transducer,
        ItemKind::System,
    ];

    pub fn folder(self) -> &'static str {
        match self {
            ItemKind::Automaton => "Automata Library",
            ItemKind::Word => "Word Automata Library",
            ItemKind::Macro => "Macro Library",
            ItemKind::Morphism => "Morphism Library",
            ItemKind::Transducer => "Transducer Library",
            ItemKind::System => "Custom Bases",
            ItemKind::Count => "Count Library",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            ItemKind::Automaton => "automaton",
            ItemKind::Word => "word",
            ItemKind::Macro => "macro",
            ItemKind::Morphism => "morphism",
            ItemKind::Transducer => "transducer",
            ItemKind::System => "number system",
            ItemKind::Count => "count",
        }
    }

    pub fn built_in_names(self) -> Vec<&'static str> {
        built_in::names(self)
    }
}

pub(crate) struct Library {
    pub disk: Disk,
    items: RefCell<FxHashMap<(ItemKind, String), Item>>,
    /// The names that commands have defined, or failed to.
    defined: RefCell<BTreeSet<(ItemKind, String)>>,
    /// `None` marks a system that is being read.
    systems: RefCell<FxHashMap<SystemName, Option<Arc<System>>>>,
    pub warnings: warnings::Warnings,
    /// The systems defined in this run, which decide both of their directions.
    defined_systems: RefCell<FxHashMap<String, Arc<System>>>,
    /// The families whose names are known to have meant another system before.
    redefined_systems: RefCell<BTreeSet<String>>,
}

macro_rules! getter {
    ($name:ident, $kind:ident, $variant:ident, $item:ty) => {
        pub fn $name(&self, name: &Name, meter: &Meter) -> Result<Arc<$item>> {
            match self.get(ItemKind::$kind, name, meter)? {
                Item::$variant(item) => Ok(item),
                _ => unreachable!("each kind holds one kind of item"),
            }
        }
    };
}

impl Library {
    pub fn new(disk: Disk) -> Self {
        let (items, defined, systems, warnings, defined_systems, redefined_systems) =
            Default::default();
        Library {
            disk,
            items,
            defined,
            systems,
            warnings,
            defined_systems,
            redefined_systems,
        }
    }

    getter!(predicate, Automaton, Automaton, Automaton);
    getter!(word, Word, Automaton, Automaton);
    getter!(template, Macro, Macro, str);
    getter!(morphism, Morphism, Morphism, Morphism);
    getter!(transducer, Transducer, Transducer, Transducer);
    getter!(count, Count, Count, Matrices);

    pub fn define(&self, kind: ItemKind, name: &str, item: Item) {
        self.warnings.forget(kind, name);
        self.defined.borrow_mut().insert((kind, name.to_string()));
        self.items
            .borrow_mut()
            .insert((kind, name.to_string()), item);
    }

    /// Forgets what was read or saved, if any of those files has changed since.
    pub fn refresh(&self) {
        if self.disk.has_changed() {
            self.items
                .borrow_mut()
                .retain(|_, item| matches!(item, Item::Failed | Item::Outdated(_)));
            self.redefined_systems.borrow_mut().clear();
            self.systems.borrow_mut().clear();
            self.defined_systems.borrow_mut().clear();
        }
    }

    pub fn has(&self, kind: ItemKind, name: &str) -> bool {
        self.is_own(kind, name) || kind.built_in_names().contains(&name)
    }

    /// Whether the user has defined the name, in this run or in a file.
    pub fn is_own(&self, kind: ItemKind, name: &str) -> bool {
        self.defined.borrow().contains(&(kind, name.to_string())) || self.file(kind, name).is_some()
    }

    pub fn file(&self, kind: ItemKind, name: &str) -> Option<PathBuf> {
        self.disk
            .find_as_spelt(&Path::new(kind.folder()).join(format!("{name}.txt")))
    }

    /// The user's names on a kind.
    pub fn names(&self, kind: ItemKind) -> BTreeSet<String> {
        let mut names: BTreeSet<String> = self.disk.list(kind.folder()).collect();
        if kind == ItemKind::System {
            let families = names
                .iter()
                .filter_map(|file| Some(SystemName::parse(file.strip_suffix("_addition")?).family));
            return families
                .chain(self.defined_systems.borrow().keys().cloned())
                .collect();
        }
        names.extend(
            self.defined
                .borrow()
                .iter()
                .filter(|entry| entry.0 == kind)
                .map(|entry| entry.1.clone()),
        );
        names.retain(|name| self.check_not_failed(kind, name).is_ok());
        names
    }

    fn check_not_failed(&self, kind: ItemKind, name: &str) -> Result<()> {
        match self.items.borrow().get(&(kind, name.to_string())) {
            Some(Item::Failed) => {
                let error = Diagnostic::error(format!(
                    "the {} `{name}` cannot be used, because its definition failed",
                    kind.noun()
                ));
                Err(error.hinting(
                    "define it again; an older definition would not be the one that was meant",
                ))
            }
            Some(Item::Outdated(system)) => {
                let message = format!(
                    "the {} `{name}` was made before {system} was redefined",
                    kind.noun()
                );
                Err(Diagnostic::error(message)
                    .hinting("define it again; its digits would now mean other numbers"))
            }
            _ => Ok(()),
        }
    }

    fn get(&self, kind: ItemKind, name: &Name, meter: &Meter) -> Result<Item> {
        self.check_not_failed(kind, &name.text).at(name.span)?;
        if let Some(item) = self.items.borrow().get(&(kind, name.text.clone())) {
            self.warnings.repeat(kind, &name.text);
            return Ok(item.clone());
        }
        let item =
            self.warnings
                .recording(kind, &name.text, || match self.file(kind, &name.text) {
                    Some(path) => self.read(&path, meter, |text| {
                        let item = self.parse(kind, text, meter)?;
                        self.check_origin(&name.text, text, item.tracks(), meter)
                            .map(|()| item)
                    }),
                    None => built_in::item(kind, &name.text, self, meter)?
                        .ok_or_else(|| self.missing(kind, &name.text)),
                });
        item.inspect(|item| {
            drop(
                self.items
                    .borrow_mut()
                    .insert((kind, name.text.clone()), item.clone()),
            )
        })
        .at(name.span)
    }

    /// Parses a file, and places the errors in it.
    fn read<T>(
        &self,
        path: &Path,
        meter: &Meter,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let source = Source::new(path.display().to_string(), read_text(path, meter)?);
        parse(&source.text).map_err(|error| error.within(&source))
    }

    fn parse(&self, kind: ItemKind, text: &str, meter: &Meter) -> Result<Item> {
        let resolve = |name: &TrackName| self.track(name, meter);
        Ok(match kind {
            ItemKind::Macro => Item::Macro(text.into()),
            ItemKind::Morphism => {
                Item::Morphism(Arc::new(Morphism::parse(text, Span::new(0, text.len()))?))
            }
            ItemKind::Transducer => Item::Transducer(Arc::new(Transducer::parse(text, &resolve)?)),
            ItemKind::Count => Item::Count(Arc::new(Matrices::parse(text, &resolve)?)),
            _ => Item::Automaton(Arc::new(read_automaton(
                text,
                kind == ItemKind::Word,
                &resolve,
                meter,
            )?)),
        })
    }

    pub fn track(&self, name: &TrackName, meter: &Meter) -> Result<Track> {
        match name {
            TrackName::System(name) => self
                .system(&SystemName::parse(&name.text), meter)
                .map(Track::Number)
                .at(name.span),
            TrackName::Symbols(symbols) => Ok(Track::symbols(symbols.iter().copied())),
        }
    }

    fn missing(&self, kind: ItemKind, name: &str) -> Diagnostic {
        let usage = |other: ItemKind| match other {
            ItemKind::Automaton => {
                format!("`{name}` is an automaton: write `${name}`, and call it as `${name}(...)`")
            }
            ItemKind::Word => {
                format!("`{name}` is a word: write it without `$`, and index it as `{name}[...]`")
            }
            ItemKind::Macro => format!("`{name}` is a macro: write `#{name}(...)`"),
            other => format!("`{name}` is a {}", other.noun()),
        };
        let own = self.names(kind);
        let near = nearest(
            name,
            own.iter().map(String::as_str).chain(kind.built_in_names()),
        );
        let hint = match ItemKind::ALL
            .into_iter()
            .find(|&other| other != ItemKind::System && self.has(other, name))
        {
            Some(other) if other != kind => usage(other),
            _ => near.map_or("`list;` shows what is defined".to_string(), |near| {
                format!("did you mean `{near}`?")
            }),
        };
        Diagnostic::error(format!(
            "there is no {} `{}`",
            kind.noun(),
            crate::base::diagnostic::abridged(name)
        ))
        .hinting(hint)
    }
}
