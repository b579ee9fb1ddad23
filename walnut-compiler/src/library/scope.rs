//! What the items of a `walnut!` block have defined so far.
//!
//! Each item runs in a session of its own, which inherits the scope and leaves a [`Trace`]. So its
//! result and its steps depend only on its text, its settings, its files, and the answers to its
//! lookups. While those stay the same, a cache can apply its changes without running it.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use walnut_automata::numeration::SystemName;

use super::Pack;
use super::packed::Packed;
use crate::syntax::ItemKind;

#[derive(Clone, Default)]
pub struct Scope {
    pub(super) meanings: BTreeMap<(ItemKind, String), Meaning>,
}

/// What a session has had to do with its scope. Only a [`Scope`] can read the bytes.
#[derive(Default)]
pub struct Trace {
    /// The names that it looked up, whether or not they had a meaning.
    pub lookups: Vec<u8>,
    /// What it defined.
    pub changes: Vec<u8>,
}

/// A name of some kind, or with `None` all the names of that kind.
pub(super) type Lookup = (ItemKind, Option<String>);

/// The families of systems that have come to mean others, and then the new meanings of names.
pub(super) type Changes = (Vec<String>, Vec<((ItemKind, String), Meaning)>);

#[derive(Clone)]
pub(super) struct Meaning {
    pub content: Content,
    /// Whether only an item of the macro, and no command, has defined it.
    pub is_offered: bool,
    /// A hash of the other fields.
    digest: u64,
}

/// The last three are as in an [`Item`](super::Item).
#[derive(Clone)]
pub(super) enum Content {
    Packed(Arc<Packed>),
    Failed,
    Ambiguous,
    Outdated(SystemName),
}

impl Scope {
    /// A hash of all that this scope answers to the `lookups` of a trace.
    pub fn answers(&self, mut lookups: &[u8]) -> Option<u64> {
        let mut hasher = DefaultHasher::new();
        for (kind, name) in Vec::<Lookup>::unpack(&mut lookups)? {
            let digests: Vec<_> = match &name {
                Some(name) => {
                    let meaning = self.meanings.get(&(kind, name.clone()));
                    Vec::from_iter(meaning.map(|meaning| (name, meaning.digest)))
                }
                None => self
                    .of_kind(kind)
                    .map(|(name, meaning)| (name, meaning.digest))
                    .collect(),
            };
            (kind, &name, digests).hash(&mut hasher);
        }
        Some(hasher.finish())
    }

    /// Makes the `changes` of a trace.
    ///
    /// # Panics
    ///
    /// If the bytes are not those of a trace.
    pub fn apply(&mut self, mut changes: &[u8]) {
        let (retired, defined) = Changes::unpack(&mut changes).expect("a session packed these");
        let retired = retired.into_iter().collect();
        for meaning in self.meanings.values_mut() {
            meaning.retire_if_made_in(&retired);
        }
        self.meanings.extend(defined);
    }

    pub(super) fn of_kind(&self, wanted: ItemKind) -> impl Iterator<Item = (&String, &Meaning)> {
        let meanings = self.meanings.iter();
        meanings
            .filter_map(move |((kind, name), meaning)| (*kind == wanted).then_some((name, meaning)))
    }
}

impl Meaning {
    pub fn new(content: Content, is_offered: bool) -> Meaning {
        let mut hasher = DefaultHasher::new();
        (content.packed(), is_offered).hash(&mut hasher);
        Meaning {
            content,
            is_offered,
            digest: hasher.finish(),
        }
    }

    pub fn retire_if_made_in(&mut self, families: &BTreeSet<String>) {
        if let Content::Packed(packed) = &self.content
            && let Some(system) = families.iter().find_map(|family| packed.system_in(family))
        {
            *self = Meaning::new(Content::Outdated(system.clone()), self.is_offered);
        }
    }
}

impl Pack for Meaning {
    fn pack(&self, out: &mut Vec<u8>) {
        self.content.pack(out);
        self.is_offered.pack(out);
        self.digest.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(Meaning {
            content: Pack::unpack(bytes)?,
            is_offered: Pack::unpack(bytes)?,
            digest: Pack::unpack(bytes)?,
        })
    }
}

impl Pack for Content {
    fn pack(&self, out: &mut Vec<u8>) {
        match self {
            Content::Packed(packed) => {
                out.push(b'p');
                packed.pack(out);
            }
            Content::Failed => out.push(b'f'),
            Content::Ambiguous => out.push(b'a'),
            Content::Outdated(system) => {
                out.push(b'o');
                system.pack(out);
            }
        }
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        match bytes.split_off_first()? {
            b'p' => Some(Content::Packed(Arc::new(Pack::unpack(bytes)?))),
            b'f' => Some(Content::Failed),
            b'a' => Some(Content::Ambiguous),
            b'o' => Some(Content::Outdated(Pack::unpack(bytes)?)),
            _ => None,
        }
    }
}
