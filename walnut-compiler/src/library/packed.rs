//! A definition that has left its session.
//!
//! Tracks compare their systems by identity, so it names its systems, and the session that unpacks
//! it looks them up.

use std::sync::Arc;

use walnut_automata::automata::Dfa;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{
    Automaton, AutomatonKind, System, SystemFiles, SystemName, Track,
};

use super::{Item, Library, Pack, Unbuilt};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::formats::{Matrices, Morphism};
use crate::syntax::ItemKind;

/// Unpacking a transition is one step.
const BYTES_PER_STEP: usize = 8;

#[derive(Default)]
pub(super) struct Packed {
    /// For each track, its system or else its symbols.
    tracks: Vec<(Option<SystemName>, Vec<i32>)>,
    /// The rest, which depends on the kind of its name.
    body: Vec<u8>,
    /// Whether it is a predicate without an automaton.
    is_unbuilt: bool,
    /// For an automaton, the formula by which the planner sees through a call, if it kept one.
    pub formula: Option<Vec<u8>>,
}

impl Pack for Packed {
    fn pack(&self, out: &mut Vec<u8>) {
        self.tracks.pack(out);
        self.body.pack(out);
        self.is_unbuilt.pack(out);
        self.formula.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(Packed {
            tracks: Pack::unpack(bytes)?,
            body: Pack::unpack(bytes)?,
            is_unbuilt: Pack::unpack(bytes)?,
            formula: Pack::unpack(bytes)?,
        })
    }
}

impl Packed {
    /// The item must be one that a command can define.
    pub fn of_item(item: &Item) -> Packed {
        let mut body = Vec::new();
        match item {
            Item::Automaton(automaton) => pack_automaton(automaton, &mut body),
            Item::Unbuilt(unbuilt) => unbuilt.pack(&mut body),
            Item::Macro(template) => template.to_string().pack(&mut body),
            Item::Morphism(morphism) => Vec::from_iter(morphism.images.clone()).pack(&mut body),
            Item::Count(count) => {
                count.variables.pack(&mut body);
                let forms = [&**count].into_iter().chain(count.unsigned.as_deref());
                for form in forms {
                    form.initial.pack(&mut body);
                    form.matrices.pack(&mut body);
                    form.terminal.pack(&mut body);
                    (form.unsigned.is_some()).pack(&mut body);
                }
            }
            Item::Transducer(_) | Item::Failed | Item::Ambiguous | Item::Outdated(_) => {
                unreachable!("no command makes such an item")
            }
        }
        let packed_track = |track: &Track| match track {
            Track::Number(system) => (Some(system.name().clone()), Vec::new()),
            Track::Symbols(symbols) => (None, symbols.to_vec()),
        };
        Packed {
            tracks: item.tracks().iter().map(packed_track).collect(),
            body,
            is_unbuilt: matches!(item, Item::Unbuilt(_)),
            formula: None,
        }
    }

    /// A system that a command has defined, which is in radix order and has its adder already.
    /// If the `family` is another name for it, it is packed as a track.
    pub fn of_system(family: &str, system: &System, is_redefinition: bool) -> Packed {
        if system.name().family != family {
            return Packed {
                body: vec![is_redefinition.into()],
                tracks: vec![(Some(system.name().clone()), Vec::new())],
                ..Packed::default()
            };
        }
        let adder = system.adder(&Meter::default());
        let mut body = Vec::new();
        system.digits().to_vec().pack(&mut body);
        system.numbers().pack(&mut body);
        adder.expect("the adder was proved").pack(&mut body);
        is_redefinition.pack(&mut body);
        Packed {
            body,
            ..Packed::default()
        }
    }

    /// The first system of its tracks that is in this family.
    pub fn system_in(&self, family: &str) -> Option<&SystemName> {
        let mut systems = self.tracks.iter().filter_map(|(name, _)| name.as_ref());
        systems.find(|name| name.family == family)
    }

    fn item(&self, kind: ItemKind, tracks: Vec<Track>) -> Option<Item> {
        let bytes = &mut &self.body[..];
        Some(match kind {
            _ if self.is_unbuilt => Item::Unbuilt(Arc::new(Unbuilt::unpack(tracks, bytes)?)),
            ItemKind::Automaton | ItemKind::Word => {
                Item::Automaton(Arc::new(unpack_automaton(tracks, bytes)?))
            }
            ItemKind::Macro => Item::Macro(String::unpack(bytes)?.into()),
            ItemKind::Morphism => {
                let rules: Vec<(i32, Vec<i32>)> = Pack::unpack(bytes)?;
                let images = rules.into_iter().collect();
                Item::Morphism(Arc::new(Morphism { images }))
            }
            ItemKind::Count => {
                let mut count = Matrices {
                    tracks,
                    variables: Pack::unpack(bytes)?,
                    initial: Pack::unpack(bytes)?,
                    matrices: Pack::unpack(bytes)?,
                    terminal: Pack::unpack(bytes)?,
                    unsigned: None,
                    is_reducible: false,
                };
                if bool::unpack(bytes)? {
                    let (initial, matrices) = (Pack::unpack(bytes)?, Pack::unpack(bytes)?);
                    let unsigned = count.with_entries(initial, matrices, Pack::unpack(bytes)?);
                    count.unsigned = Some(Arc::new(unsigned));
                    bool::unpack(bytes)?;
                }
                Item::Count(Arc::new(count))
            }
            ItemKind::Transducer | ItemKind::System => return None,
        })
    }

    /// The files of a system, and whether its name has meant another.
    fn system_files(&self) -> Option<(SystemFiles, bool)> {
        let bytes = &mut &self.body[..];
        let files = SystemFiles {
            digits: Vec::<i32>::unpack(bytes)?.into(),
            valid: Some(Dfa::unpack(bytes)?),
            adder: Dfa::unpack(bytes)?,
            less: None,
        };
        Some((files, bool::unpack(bytes)?))
    }

    fn charge(&self, meter: &Meter) -> Result<()> {
        meter.reserve(self.body.len())?;
        Ok(meter.spend(self.body.len() / BYTES_PER_STEP)?)
    }
}

/// All of an automaton but its tracks.
pub(crate) fn pack_automaton(automaton: &Automaton, out: &mut Vec<u8>) {
    automaton.is_word.pack(out);
    automaton.dfa.pack(out);
}

pub(crate) fn unpack_automaton(tracks: Vec<Track>, bytes: &mut &[u8]) -> Option<Automaton> {
    let kind = if bool::unpack(bytes)? {
        AutomatonKind::Word
    } else {
        AutomatonKind::Predicate
    };
    Some(Automaton::new(tracks, Dfa::unpack(bytes)?, kind))
}

impl Library {
    pub(super) fn unpack(&self, kind: ItemKind, packed: &Packed, meter: &Meter) -> Result<Item> {
        packed.charge(meter)?;
        let mut tracks = Vec::new();
        for (system, symbols) in &packed.tracks {
            tracks.push(match system {
                // The definition has given the warnings of its systems.
                Some(name) => Track::Number(self.warnings.ignoring(|| self.system(name, meter))?),
                None => Track::Symbols(symbols[..].into()),
            });
        }
        let item = packed.item(kind, tracks).ok_or_else(damaged)?;
        if let (Item::Automaton(automaton), Some(formula)) = (&item, &packed.formula) {
            self.inheritance.add_formula(automaton, formula);
        }
        Ok(item)
    }

    pub(super) fn unpack_system(
        &self,
        name: &SystemName,
        packed: &Packed,
        meter: &Meter,
    ) -> Result<Arc<System>> {
        if let [(Some(other), _)] = &packed.tracks[..] {
            if packed.body == [u8::from(true)] {
                self.redefined_systems
                    .borrow_mut()
                    .insert(name.family.clone());
            }
            return self.system(other, meter);
        }
        packed.charge(meter)?;
        let (files, is_redefinition) = packed.system_files().ok_or_else(damaged)?;
        if is_redefinition {
            let mut redefined = self.redefined_systems.borrow_mut();
            redefined.insert(name.family.clone());
        }
        Ok(Arc::new(System::from_files(name, files, meter)?))
    }
}

fn damaged() -> Diagnostic {
    Diagnostic::error("a cached definition is damaged").hinting("run `cargo clean`")
}
